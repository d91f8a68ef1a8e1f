import { resolve } from 'node:path';
import { languageOptions, type Target } from './target';

/** A line of a cabal or cabal.project file with the lines indented under it. */
interface Block {
  line: string;
  children: Block[];
}

const TARGET_KINDS: Partial<Record<string, Target['kind']>> = {
  library: 'lib',
  'foreign-library': 'flib',
  executable: 'exe',
  'test-suite': 'test',
  benchmark: 'bench',
};

/** Reads just enough of a cabal file to tell which target a file belongs to. The real flags come from cabal. */
export function parseCabalFile(text: string, folder: string): Target[] {
  const blocks = parseBlocks(text);
  const packageName = words(fieldValues(blocks, 'name'))[0] ?? '';
  const sections = blocks.map(({ line, children }) => {
    const [keyword = '', name] = words([line.replace(/[{}]/g, '')]);
    return { keyword: keyword.toLowerCase(), name, children };
  });
  const withImports = (children: Block[], above: number): Block[] => {
    const imported = words(fieldValues(children, 'import'));
    const common = sections
      .slice(0, above)
      .flatMap(({ keyword, name = '', children: own }, index) =>
        keyword === 'common' && imported.includes(name) ? withImports(own, index) : [],
      );
    const own = children.map((block) =>
      isBranch(block) ? { ...block, children: withImports(block.children, above) } : block,
    );
    return [...common, ...own];
  };

  return sections.flatMap(({ keyword, name, children }, index) => {
    const kind = TARGET_KINDS[keyword];
    if (!kind) return [];
    const body = withImports(children, index);
    const always = (field: string): string[] => words(fieldValues(body, field));
    const inAnyBranch = (field: string): string[] => words(fieldValues(withBranches(body), field));
    const folders = [
      ...(always('hs-source-dirs').length === 0 ? ['.'] : []),
      ...inAnyBranch('hs-source-dirs'),
    ];
    return {
      package: packageName,
      kind,
      name: name ?? packageName,
      sourceFolders: folders.map((source) => resolve(folder, source)),
      exposedModules: inAnyBranch('exposed-modules'),
      otherModules: ['other-modules', 'test-module'].flatMap(inAnyBranch),
      mainFiles: inAnyBranch('main-is'),
      mayBeUnbuildable: inAnyBranch('buildable').length > 0,
      dependencies: inAnyBranch('build-depends').flatMap((word) => word.match(/[A-Za-z][\w-]*/g) ?? []),
      flags: [
        ...[
          always('default-language').at(-1) ?? 'Haskell98',
          ...['default-extensions', 'extensions'].flatMap(always),
        ].map((word) => `-X${word}`),
        ...languageOptions(always('ghc-options')),
        ...always('cpp-options'),
        ...always('include-dirs').map((include) => `-I${resolve(folder, include)}`),
      ],
    };
  });
}

/** The folders, cabal files and globs that a cabal.project names as its packages. */
export function projectLocations(text: string): string[] {
  const blocks = withBranches(parseBlocks(text));
  return words(['packages', 'optional-packages'].flatMap((field) => fieldValues(blocks, field)));
}

/** The files that a cabal.project imports. */
export function projectImports(text: string): string[] {
  return words(fieldValues(withBranches(parseBlocks(text)), 'import'));
}

/** The language options that a cabal.project gives one package in every configuration. */
export function packageOptions(text: string, name = '*'): string[] {
  const stanzas = parseBlocks(text).filter(({ line }) =>
    ['package *', `package ${name}`].includes(line.replace(/\s+/g, ' ')),
  );
  return languageOptions(words(stanzas.flatMap(({ children }) => fieldValues(children, 'ghc-options'))));
}

/** Reprints cabal fields, with `move` applied to each path in the `pathFields`. */
export function withMovedPaths(text: string, pathFields: string[], move: (path: string) => string): string {
  const moved = (path: string): string => (path.includes('://') ? path : JSON.stringify(move(path)));
  const print = (block: Block, indent: string): string => {
    const field = pathFields.find((name) => fieldValues([block], name).length > 0);
    if (field) {
      return `${indent}${field}: ${words(fieldValues([block], field))
        .map(moved)
        .join(' ')}\n`;
    }
    return `${indent}${block.line}\n${block.children.map((child) => print(child, `${indent}  `)).join('')}`;
  };
  return parseBlocks(text)
    .map((block) => print(block, ''))
    .join('');
}

function parseBlocks(text: string): Block[] {
  const top: Block[] = [];
  const open: { indent: number; block: Block }[] = [];
  for (const raw of text.replace(/^\uFEFF/, '').split('\n')) {
    const line = raw.trim();
    if (line === '' || line.startsWith('--')) continue;
    const indent = raw.search(/\S/);
    while ((open.at(-1)?.indent ?? -1) >= indent) open.pop();
    const block = { line, children: [] };
    (open.at(-1)?.block.children ?? top).push(block);
    open.push({ indent, block });
  }
  return top;
}

function isBranch({ line }: Block): boolean {
  return /^(if|elif|else)\b/i.test(line);
}

function withBranches(blocks: Block[]): Block[] {
  return blocks.flatMap((block) => (isBranch(block) ? withBranches(block.children) : block));
}

function fieldValues(blocks: Block[], name: string): string[] {
  const linesOf = ({ line, children }: Block): string[] => [line, ...children.flatMap(linesOf)];
  return blocks
    .filter(({ line }) => /^([\w-]+)\s*:/.exec(line)?.[1]?.toLowerCase() === name)
    .map((block) => linesOf(block).join(' ').replace(/^.*?:/, ''));
}

function words(values: string[]): string[] {
  const found = values.flatMap((value) => [...value.matchAll(/"([^"]*)"|(?:\{[^}]*\}|[^\s,])+/g)]);
  return found.map(([word, quoted]) => quoted ?? word);
}

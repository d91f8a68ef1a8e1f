import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { LOWER_NAME, MODULE_NAME } from '../lexical';
import { type Description, languageOptions, type Target } from './target';
import { asList, asMapping, asStrings, type Mapping, readYaml } from './yaml-file';

const NAMED_SECTIONS = {
  'internal-libraries': 'lib',
  executables: 'exe',
  tests: 'test',
  benchmarks: 'bench',
} as const;
const UNNAMED_SECTIONS = { library: 'lib', executable: 'exe' } as const;

/** Reads a package.yaml, with its includes and defaults. */
export function readHpackFile(file: string): Description {
  const description: Description = { files: [], targets: [], isComplete: true };
  const read = (path: string): Mapping => {
    const { top, files, errors } = readYaml(path);
    description.files.push(...files);
    if (errors.length > 0) description.isComplete = false;
    return top;
  };
  /**
   * The layers of a section: its `defaults`, then the section itself. `within` is the file that has the
   * section, followed by the files that led to it, and guards against cycles.
   */
  const layersOf = (section: Mapping, within: [string, ...string[]]): Mapping[] => [
    ...asList(section.defaults)
      .map((entry) => defaultsFile(entry, dirname(within[0])))
      .filter((path) => !within.includes(path))
      .flatMap((path) => layersOf(read(path), [path, ...within])),
    section,
  ];

  const folder = dirname(file);
  const common = layersOf(read(file), [file]);
  const packageName = common.flatMap(({ name }) => asStrings(name)).at(-1) ?? basename(folder);
  const add = (kind: Target['kind'], name: string, sections: unknown[]): void => {
    const layers = [...common, ...sections.flatMap((section) => layersOf(asMapping(section), [file]))];
    description.targets.push({ package: packageName, kind, name, ...readFields(kind, layers, folder) });
  };
  for (const [key, kind] of Object.entries(UNNAMED_SECTIONS)) {
    const sections = common.filter((layer) => key in layer).map((layer) => layer[key]);
    if (sections.length > 0) add(kind, packageName, sections);
  }
  for (const [key, kind] of Object.entries(NAMED_SECTIONS)) {
    const named = common.map((layer) => asMapping(layer[key]));
    for (const name of new Set(named.flatMap(Object.keys))) {
      const sections = named.map((byName) => byName[name]);
      add(kind, name, sections);
    }
  }
  return description;
}

/** Defaults from GitHub are read from hpack's cache, so they are missing until hpack has run once. */
function defaultsFile(entry: unknown, folder: string): string {
  const field = (name: string): string | undefined => asStrings(asMapping(entry)[name])[0];
  const local = field('local');
  if (local !== undefined) return resolve(folder, local);
  const repository =
    typeof entry === 'string' ? entry.split('@') : [field('github') ?? '', field('ref') ?? ''];
  return join(homedir(), '.hpack', 'defaults', ...repository, field('path') ?? '.hpack/defaults.yaml');
}

function readFields(
  kind: Target['kind'],
  layers: Mapping[],
  folder: string,
): Omit<Target, 'package' | 'kind' | 'name'> {
  const always = (field: string): string[] => layers.flatMap((layer) => asStrings(layer[field]));
  const inAnyBranch = (field: string): unknown[] => layers.flatMap(withBranches).map((layer) => layer[field]);
  const listed = (field: string): string[] | undefined =>
    layers.some((layer) => field in layer) ? inAnyBranch(field).flatMap(asStrings) : undefined;
  const folders = inAnyBranch('source-dirs').flatMap(asStrings);
  return {
    sourceFolders: (folders.length > 0 ? folders : ['.']).map((source) => resolve(folder, source)),
    exposedModules: kind === 'lib' ? listed('exposed-modules') : [],
    otherModules: listed('other-modules'),
    mainFiles: inAnyBranch('main').flatMap(asStrings).map(mainFile),
    mayBeUnbuildable: inAnyBranch('buildable').some((value) => value !== undefined),
    dependencies: inAnyBranch('dependencies')
      .flatMap((value) => [...asStrings(value), ...Object.keys(asMapping(value))])
      .flatMap((dependency) => dependency.match(/[A-Za-z][\w-]*/g) ?? []),
    flags: [
      ...[always('language').at(-1) ?? 'Haskell2010', ...always('default-extensions')].map(
        (word) => `-X${word}`,
      ),
      ...always('cpp-options'),
      ...always('include-dirs').map((include) => `-I${resolve(folder, include)}`),
      ...languageOptions(always('ghc-options').flatMap((options) => options.split(/\s+/))),
    ],
  };
}

/** `main` is a file, a module such as `App.Server`, or a function such as `App.Server.start`. */
function mainFile(main: string): string {
  const module = new RegExp(String.raw`^(${MODULE_NAME})(?:\.${LOWER_NAME})?$`, 'u').exec(main)?.[1];
  return module === undefined || /\.l?hs$/.test(main) ? main : `${module.replaceAll('.', '/')}.hs`;
}

function withBranches(layer: Mapping): Mapping[] {
  const branches = [...asList(layer.when), ...asList(layer.then), ...asList(layer.else)];
  return [layer, ...branches.map(asMapping).flatMap(withBranches)];
}

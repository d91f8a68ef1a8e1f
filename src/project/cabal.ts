import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { unique } from '../collections';
import { ancestorsBelowHome, isFile } from '../system/files';
import { packageOptions, projectImports, projectLocations } from './cabal-file';
import { cabalFilesIn } from './package';
import { NOT_BUILDABLE, type Project } from './project';

const REFUSALS: Project['refusals'] = [
  [/Cannot open a repl for .* 'buildable: False'/, NOT_BUILDABLE],
  [/Cannot open a repl for .* disabled in the configuration/, 'it is switched off'],
  [/Cannot open a repl for .* solver did not find a plan/, 'the solver found no plan that has it'],
  [
    // From cabal 3.8, a file that is in no component is tried as a script.
    /Un(known|recognised) target|error in target matching|not (in this|local to the) project|Failed extracting script block/,
    'it is not part of the project',
  ],
];

/** The project that cabal would find from a package's folder, unless a project file is named. */
export async function cabalProject(folder: string, namedFile?: string): Promise<Project> {
  const places = ancestorsBelowHome(folder).map((above) => join(above, 'cabal.project'));
  const file = namedFile ?? places.find(isFile) ?? join(folder, 'cabal.project');
  const root = dirname(file);
  const files = new Set([file, `${file}.local`, `${file}.freeze`]);
  const texts: string[] = [];
  for (const each of files) {
    const text = isFile(each) ? readFileSync(each, 'utf8') : '';
    texts.push(text);
    for (const imported of projectImports(text)) files.add(resolve(dirname(each), imported));
  }
  const packageFolders = unique([folder, ...(await expand(texts.flatMap(projectLocations), root))]);
  const hasFatalWarnings = (): boolean =>
    [...texts, ...packageFolders.flatMap(cabalFilesIn).map((path) => readFileSync(path, 'utf8'))].some(
      (text) => text.includes('-Werror'),
    );

  return {
    tool: 'cabal',
    root,
    configuration: [...files],
    packageFolders,
    targetName: (target) => `${target.package}:${target.kind}:${target.name}`,
    replCommand: (repl, target, ghciFlags, cache) => ({
      words: [
        ...repl,
        target,
        ...(namedFile === undefined ? [] : [`--project-file=${namedFile}`]),
        // A sibling library under -Werror may lack signatures too, and --repl-options does not reach it.
        ...(hasFatalWarnings() ? ['--ghc-options=-Wwarn'] : []),
        ...replOptions(ghciFlags, cache),
      ],
      cwd: root,
    }),
    refusals: REFUSALS,
    // Given any GHC option on its command line, cabal 3.4 forgets those of the project's `package` stanzas.
    adjustFlags: (flags, _, name) => [
      ...flags,
      ...texts.flatMap((text) => packageOptions(text, name)).filter((flag) => !flags.includes(flag)),
    ],
  };
}

/** The options of `cabal repl` that keep the build in `cache`, and pass flags to GHCi. */
export function replOptions(ghciFlags: string[], cache: string): string[] {
  return [
    `--builddir=${join(cache, 'dist')}`,
    '--disable-optimization',
    // From 3.8 cabal splits --repl-options at blanks, and knows no quoting there.
    ...ghciFlags.map((flag) => `${/\s/.test(flag) ? '--ghc-option' : '--repl-options'}=${flag}`),
  ];
}

async function expand(locations: string[], root: string): Promise<string[]> {
  const patterns = locations.filter((location) => /[*{]/.test(location));
  const paths = locations.filter((location) => !patterns.includes(location));
  if (patterns.length > 0) {
    const { globby } = await import('globby');
    const trimmed = patterns.map((pattern) => pattern.replace(/\/$/, ''));
    paths.push(...(await globby(trimmed, { cwd: root, onlyFiles: false, expandDirectories: false })).sort());
  }
  return paths.map((path) => resolve(root, path.endsWith('.cabal') ? dirname(path) : path));
}

import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { unique } from '../collections';
import { findUp, isFile } from '../system/files';
import type { Project } from './build-tool';
import { projectImports, projectLocations } from './cabal-file';

/** The project that cabal would find from a package's folder, unless a project file is named. */
export async function cabalProject(folder: string, namedFile?: string): Promise<Project> {
  const file = namedFile ?? findUp(folder, 'cabal.project') ?? join(folder, 'cabal.project');
  const root = dirname(file);
  const files = new Set([file, `${file}.local`, `${file}.freeze`]);
  const locations: string[] = [];
  for (const each of files) {
    const text = isFile(each) ? readFileSync(each, 'utf8') : '';
    locations.push(...projectLocations(text));
    for (const imported of projectImports(text)) files.add(resolve(dirname(each), imported));
  }

  return {
    tool: 'cabal',
    root,
    configuration: [...files],
    packageFolders: unique([folder, ...(await expand(locations, root))]),
    targetName: (target) => `${target.package}:${target.kind}:${target.name}`,
    replCommand: (repl, target, ghciFlags, cache) => ({
      words: [
        ...repl,
        target,
        ...(namedFile === undefined ? [] : [`--project-file=${namedFile}`]),
        `--builddir=${join(cache, 'dist')}`,
        '--disable-optimization',
        // A sibling library under -Werror may lack signatures too, and --repl-options does not reach it.
        '--ghc-options=-Wwarn',
        ...ghciFlags.map((flag) => `--repl-options=${flag}`),
      ],
      cwd: root,
    }),
  };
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

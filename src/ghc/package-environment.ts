import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Launch } from './launch';
import { ancestorsBelowHome, entriesOf, isFile } from '../system/files';

/** The package environment files that a plain GHCi may read as it starts, and their package databases. */
export function packageEnvironmentFiles({ command, flags, cwd }: Launch): string[] {
  const { GHC_ENVIRONMENT = '' } = process.env;
  const args = [...command, ...flags];
  const named = args.flatMap((arg, index) =>
    args[index - 1] === '-package-env' ? arg : (/^-package-env=(.*)/.exec(arg)?.[1] ?? []),
  );
  const environments = [
    ...[...named, GHC_ENVIRONMENT].map((name) => resolve(cwd, name)),
    ...ancestorsBelowHome(cwd).flatMap((folder) =>
      entriesOf(folder).flatMap((name) => (name.startsWith('.ghc.environment.') ? join(folder, name) : [])),
    ),
    // This is where `cabal install --lib` writes.
    ...userFolders().flatMap((compiler) => inside(join(compiler, 'environments'))),
  ].filter(isFile);
  return environments.flatMap((file) => [file, ...databasesIn(file)]);
}

/** The folders in which the user has packages, one for each compiler. */
export function userFolders(): string[] {
  const { XDG_DATA_HOME = join(homedir(), '.local', 'share') } = process.env;
  return [join(homedir(), '.ghc'), join(XDG_DATA_HOME, 'ghc')].flatMap(inside);
}

function inside(folder: string): string[] {
  return entriesOf(folder).map((name) => join(folder, name));
}

function databasesIn(environment: string): string[] {
  const databases = [...readFileSync(environment, 'utf8').matchAll(/^package-db +(.*\S)/gm)];
  return databases.map(([, folder = '']) => resolve(dirname(environment), folder, 'package.cache'));
}

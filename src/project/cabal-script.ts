import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { replOptions } from './cabal';
import { parseCabalFile, withMovedPaths } from './cabal-file';
import type { Context } from './context';
import type { Script } from './script';
import type { CabalHeader } from './script-header';

/** cabal's own name for a script's package, which the header may use. */
const PACKAGE_NAME = 'fake-package';
const PLACEHOLDER = 'AddsigStandIn.hs';

/**
 * Builds a package from the script's header, as cabal does, because `cabal repl` only accepts scripts from
 * 3.8.
 */
export function cabalScript(header: CabalHeader, { path }: Context): Script {
  const home = dirname(path);
  const absolute = (own: string): string => resolve(home, own);
  const [target] = parseCabalFile(packageOf(header, absolute), home);

  return {
    plainFlags: [
      ...(target?.sourceFolders.map((folder) => `-i${folder}`) ?? []),
      ...(target?.flags ?? []),
      '-hide-all-packages',
      ...(target?.dependencies.map((name) => `-package=${name}`) ?? []),
    ],
    inputs: { files: [] },
    command(repl, ghciFlags, folder) {
      const cwd = packageFolder(folder);
      const project = withMovedPaths(header.project, ['packages', 'optional-packages', 'import'], absolute);
      // From cabal 3.6, a source folder must be a relative path.
      writeFileSync(
        join(cwd, `${PACKAGE_NAME}.cabal`),
        packageOf(header, (own) => relative(cwd, absolute(own))),
      );
      writeFileSync(join(cwd, 'cabal.project'), `packages: .\n${project}`);
      writeFileSync(join(cwd, PLACEHOLDER), '');
      return { words: [...repl, `${PACKAGE_NAME}:exe:script`, ...replOptions(ghciFlags, folder)], cwd };
    },
    // GHCi runs in the script's folder, so paths relative to the generated package are made absolute.
    adjustFlags: (flags, folder) =>
      flags.map((flag) =>
        flag.replace(/(?<=^-[iI])\..*/, (relativePath) => resolve(packageFolder(folder), relativePath)),
      ),
  };
}

function packageFolder(cache: string): string {
  mkdirSync(join(cache, 'package'), { recursive: true });
  return realpathSync(join(cache, 'package'));
}

function packageOf({ executable }: CabalHeader, move: (path: string) => string): string {
  const fields = withMovedPaths(executable, ['hs-source-dirs', 'include-dirs'], move);
  return [
    'cabal-version: 3.0',
    `name: ${PACKAGE_NAME}`,
    'version: 0',
    'executable script',
    `  main-is: ${PLACEHOLDER}`,
    `  hs-source-dirs: . ${JSON.stringify(move('.'))}`,
    ...(/^default-language\s*:/im.test(fields) ? [] : ['  default-language: Haskell2010']),
    fields.replace(/^/gm, '  '),
  ].join('\n');
}

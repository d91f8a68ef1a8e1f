import { execaSync } from 'execa';

/** For tests of syntax that an older GHC does not have. */
export function ghcIsAtLeast(major: number, minor: number) {
  const [first, second] = execaSync('ghc', ['--numeric-version']).stdout.split('.').map(Number);
  return first! > major || (first === major && second! >= minor);
}

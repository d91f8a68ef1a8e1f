import type { Launch } from '../ghc/launch';
import { plainFlags } from './arguments';

/**
 * GHCi runs this before it loads anything. It writes down how the build tool started it, and exits.
 * Unlike a stand-in compiler, this leaves the choice of GHC to the project, and needs no shell.
 */
export const RECORDING_SCRIPT = `
:seti -XHaskell2010 -XNoImplicitPrelude -XNoRebindableSyntax -XNoOverloadedStrings -XNoOverloadedLists
:seti -XForeignFunctionInterface -XPackageImports -w
:set -w -package base
import "base" Prelude
import qualified "base" GHC.Environment as E
import qualified "base" GHC.ResponseFile as E
import qualified "base" System.Environment as E
foreign import ccall "exit" addsigExit :: Int -> IO ()
:{
do program <- E.getExecutablePath
   arguments <- E.getFullArgs >>= E.expandResponse . drop 1
   variables <- E.getEnvironment
   file <- E.getEnv "ADDSIG_RECORD"
   let fields = concatMap (++ "\\0")
   writeFile file (fields (program : arguments) ++ "\\1" ++ fields [k ++ "=" ++ v | (k, v) <- variables])
   addsigExit 0
:}
`;

export const RECORDING_FLAGS = [
  // Comes first in case it is taken for a value: of `-optc -O2`, cabal and stack leave only `-optc`.
  '-w',
  '-ignore-dot-ghci',
  // The script must run in GHCi's own process.
  '-fno-external-interpreter',
  // A Prelude of the project's cannot be imported before it is loaded.
  '-XNoImplicitPrelude',
];

/** What build tools set for the compiler. Nothing else of the environment is kept: it may hold secrets. */
const BUILD_VARIABLE = /^(PATH|GHC_\w+|NIX_GHC\w*|(DY)?LD_LIBRARY_PATH|HASKELL_\w+|\w+_datadir)$/i;

/** Reads what the script wrote. */
export function readRecord(record: string): Omit<Launch, 'cwd'> {
  const [[program = '', ...args] = [], variables = []] = record
    .split('\u0001')
    .map((part) => part.split('\0').slice(0, -1));
  // The project may have the same flag, but not in this company.
  const isOurs = (index: number): boolean =>
    args[index] === RECORDING_FLAGS.at(-1) && args[index - 1] === RECORDING_FLAGS.at(-2);
  const env = variables
    .map((entry): [string, string] => [
      entry.slice(0, entry.indexOf('=')),
      entry.slice(entry.indexOf('=') + 1),
    ])
    .filter(([name, value]) => BUILD_VARIABLE.test(name) && process.env[name] !== value);
  return {
    command: [program, '--interactive'],
    flags: plainFlags(args.filter((_, index) => !isOurs(index))),
    env: Object.fromEntries(env),
  };
}

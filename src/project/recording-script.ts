import type { Launch } from '../ghc/launch';
import { plainFlags } from './arguments';

/**
 * GHCi runs this before it loads anything. It records the arguments and environment that the build tool
 * started it with, and exits. Unlike a fake compiler passed to the tool, this lets the project choose its
 * GHC, and needs no shell. The record is in UTF-8, whatever the locale.
 */
export const RECORDING_SCRIPT = `
:seti -XHaskell2010 -XNoImplicitPrelude -XNoRebindableSyntax -XNoOverloadedStrings -XNoOverloadedLists
:seti -XForeignFunctionInterface -XPackageImports -w
:set -w -package base
import "base" Prelude
import qualified "base" GHC.Environment as E
import qualified "base" GHC.IO.Encoding as E
import qualified "base" GHC.ResponseFile as E
import qualified "base" System.Environment as E
foreign import ccall "exit" addsigExit :: Int -> IO ()
:{
do utf8 <- E.mkTextEncoding "UTF-8//ROUNDTRIP"
   E.setLocaleEncoding utf8
   E.setFileSystemEncoding utf8
   program <- E.getExecutablePath
   arguments <- E.getFullArgs >>= E.expandResponse . drop 1
   variables <- E.getEnvironment
   file <- E.getEnv "ADDSIG_RECORD"
   let fields = concatMap (++ "\\0")
   writeFile file (fields (program : arguments) ++ "\\1" ++ fields [k ++ "=" ++ v | (k, v) <- variables] ++ "\\2")
   addsigExit 0
:}
`;

export const RECORDING_FLAGS = [
  // A harmless flag goes first in case it is consumed as a value: cabal and stack reduce `-optc -O2` to
  // `-optc`.
  '-w',
  '-ignore-dot-ghci',
  // The script must run in GHCi's own process.
  '-fno-external-interpreter',
  // If the project has its own Prelude, GHCi cannot import it before loading it.
  '-XNoImplicitPrelude',
];

/** The variables that build tools set for the compiler. No others are cached, since they may hold secrets. */
const BUILD_VARIABLE = /^(PATH|GHC_\w+|NIX_GHC\w*|(DY)?LD_LIBRARY_PATH|HASKELL_\w+|\w+_datadir)$/i;

/** Reads what the script wrote. Returns undefined if it lacks its end marker, as when the disk was full. */
export function readRecord(record: string): Omit<Launch, 'cwd'> | undefined {
  if (!record.endsWith('\u0002')) return undefined;
  const [[program = '', ...args] = [], variables = []] = record
    .split('\u0001')
    .map((part) => part.split('\0').slice(0, -1));
  // Drop our -XNoImplicitPrelude but keep the project's. Ours is recognised by the flag before it.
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

import { basename } from 'node:path';
import { NO_BREAKPOINTS, PREFER_BYTE_CODE, PRINT_ALL_TICKS } from '../ghc-versions/flags';
import type { Command } from '../system/child';
import { keepOptions } from './arguments';
import { haskellString, RUNTIME_FLAGS, SESSION_FLAGS, withoutInterference } from './flags';
import type { Launch } from './launch';
import { parseLanguage } from './messages/info';
import { notUnderstood } from './messages/not-understood';
import type { Run } from './repl';
import { SearchPath } from './search-path';

/** The command line of a component's GHCi, which keeps its interface files in `outputFolder`. */
export function ghciCommand(launch: Launch, outputFolder: string, searchFlags: string[]): Command {
  // A wrapper that is itself written in Haskell would apply the RTS flags to itself.
  const runtime = basename(launch.command[0] ?? '').startsWith('ghc') ? RUNTIME_FLAGS : [];
  const own = withoutInterference(launch.flags);
  const prelude = postponesPrelude(launch) ? ['-XNoImplicitPrelude'] : [];
  const flags = [
    ...runtime,
    ...own,
    ...searchFlags,
    ...prelude,
    ...SESSION_FLAGS,
    '-outputdir',
    outputFolder,
  ];
  return { ...launch, words: [...launch.command, ...flags] };
}

/** Sets up a new GHCi, and returns the language edition and extensions that it has on. */
export async function setUp(run: Run, launch: Launch): Promise<string[]> {
  const { out, err } = await run(
    // On the command line, one package that is not installed would keep GHCi from starting.
    ...(launch.morePackages ?? []).map((name) => `:set ${haskellString(`-package=${name}`)}`),
    ...(postponesPrelude(launch) ? [':set -XImplicitPrelude'] : []),
    PRINT_ALL_TICKS,
    NO_BREAKPOINTS,
    // This lets `:info` be asked about `Int#`.
    ':seti -XMagicHash',
    // These make GHCi print every name with the module that defines it, and warn of deprecations for `deprecationOf`.
    ':seti -XNoImplicitPrelude -Wdeprecations',
    // This makes GHC name each module that it compiles. On the command line, this flag would also bring a prompt.
    ':set -v1',
    ':show language',
  );
  const language = parseLanguage(out);
  if (language.length === 0) throw notUnderstood(out + err);
  return language;
}

export async function prefersByteCode(run: Run): Promise<boolean> {
  return (await run(':set')).out.includes(PREFER_BYTE_CODE);
}

/**
 * Whether to turn ImplicitPrelude on only after startup. GHCi exits if it cannot import Prelude as it starts,
 * which happens if Prelude is one of the project's source files or `mixins` hide it.
 */
function postponesPrelude(launch: Launch): boolean {
  const choice = [...launch.command, ...launch.flags].findLast((flag) =>
    /^-X((No)?ImplicitPrelude|RebindableSyntax)$/.test(flag),
  );
  if (choice !== undefined && choice !== '-XImplicitPrelude') return false;
  const hasMixins = keepOptions(launch.flags, (flag) => flag.startsWith('-package')).some((word) =>
    word.endsWith(')'),
  );
  return hasMixins || SearchPath.of(launch).fileOf('Prelude') !== undefined;
}

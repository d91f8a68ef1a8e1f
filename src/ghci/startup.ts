import { basename } from 'node:path';
import { parseLanguage } from '../messages/info';
import { notUnderstood } from '../messages/not-understood';
import type { Command } from '../system/child';
import { interferes, RUNTIME_FLAGS, SESSION_FLAGS } from './flags';
import type { Launch } from './launch';
import type { Run } from './repl';

/** The command line of a component's GHCi, which keeps its interface files in `outputFolder`. */
export function ghciCommand(launch: Launch, outputFolder: string): Command {
  // A wrapper that is itself written in Haskell would take these for its own.
  const runtime = basename(launch.command[0] ?? '').startsWith('ghc') ? RUNTIME_FLAGS : [];
  const own = launch.flags.filter((flag) => !interferes(flag));
  const flags = [...runtime, ...own, ...SESSION_FLAGS, '-outputdir', outputFolder];
  return { ...launch, words: [...launch.command, ...flags] };
}

/** Sets up a new GHCi, and returns the language edition and extensions that it has on. */
export async function setUp(run: Run): Promise<string[]> {
  const { out, err } = await run(
    // From 9.6 GHC leaves out the ticks that it finds redundant. Earlier ones refuse the flag, harmlessly.
    ':set -fprint-redundant-promotion-ticks',
    // So that `:info` can be asked about `Int#`.
    ':seti -XMagicHash',
    // So that every name is printed with the module that defines it, and the catalogue hears of deprecations.
    ':seti -XNoImplicitPrelude -Wdeprecations',
    ':show language',
  );
  const language = parseLanguage(out);
  if (language.length === 0) throw notUnderstood(out + err);
  return language;
}

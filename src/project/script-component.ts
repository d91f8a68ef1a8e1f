import { dirname } from 'node:path';
import { type Component, type Launch, UNKNOWN_SOURCES } from '../ghc/launch';
import { cacheFolder } from '../system/cache';
import { findProgram } from '../system/child';
import { digest, stampOf } from '../system/files';
import { cabalScript } from './cabal-script';
import type { Context } from './context';
import { directComponent } from './plain';
import { replToolIn } from './project';
import { recordedLaunch, toolStamp } from './recorder';
import type { CabalHeader, StackHeader } from './script-header';

export async function scriptComponent(
  context: Context,
  header: CabalHeader | StackHeader,
): Promise<Component> {
  const { path, options } = context;
  const { tool } = header;
  const cwd = dirname(path);
  const script =
    header.tool === 'cabal'
      ? cabalScript(header, context)
      : (await import('./stack-script')).stackScript(header, context);
  const sources = { ...UNKNOWN_SOURCES, sourceFolders: [cwd], isBare: true };

  const namedTool = replToolIn(options.ghci_command);
  const repl = namedTool === tool ? options.ghci_command : [tool, 'repl'];
  const isOverridden = options.ghci_command.length > 0 && !namedTool;
  const why =
    (isOverridden && 'ghci_command is set') ||
    (findProgram(repl[0] ?? '') === undefined && `${tool} not found`) ||
    (lacksResolver(header) && 'it names no resolver yet');
  if (why) {
    const description = `${tool} script, as its header describes it (${why})`;
    return { ...directComponent(context, description, cwd, script.plainFlags), sources };
  }

  const stamp = digest([header, script.inputs.text, stampOf(script.inputs.files), toolStamp(repl)]);
  return {
    key: JSON.stringify([repl, path, options.ghci_flags]),
    description: `${tool} script (its header says so)`,
    stamp,
    dependencies: [],
    sources,
    launch(launchRequest): Promise<Launch> {
      const folder = cacheFolder('builds', ['script', path]);
      return recordedLaunch(
        {
          folder,
          stamp,
          cwd,
          target: path,
          seconds: options.build_timeout,
          command: (ghciFlags) => script.command(repl, ghciFlags, folder),
          adjustFlags: (flags) => [...script.adjustFlags(flags, folder), ...options.ghci_flags],
        },
        launchRequest,
      );
    },
  };
}

/** `stack script` refuses to run without a resolver. */
function lacksResolver(header: CabalHeader | StackHeader): boolean {
  return (
    header.tool === 'stack' &&
    header.command === 'script' &&
    !header.options.some((one) => /^--(resolver|snapshot)\b/.test(one))
  );
}

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Context } from './context';
import { takeOption } from './project';
import type { Script } from './script';
import type { StackHeader } from './script-header';
import { stackProject } from './stack';
import { findStackYaml } from './stack-yaml';

/** With these, stack would compile the script, or keep its build somewhere, and start no GHCi. */
const COMPILE_OPTIONS = ['--compile', '--optimize', '--no-run', '--use-root'];

/**
 * Has stack run a placeholder script. stack runs it in GHCi, which records its flags and exits before loading
 * it.
 */
export function stackScript({ command, options, rest }: StackHeader, { path, text }: Context): Script {
  const home = dirname(path);
  const packages = takeOption(options, '--package').values.flatMap((names) => names.split(/[\s,]+/));
  const isScript = command === 'script';
  // If a script names no packages, stack infers them from its import lines, so the placeholder needs those.
  const imports =
    isScript && packages.length === 0
      ? (text.match(/^import +(qualified +)?[^\s(]+/gm) ?? []).join('\n')
      : '';
  // `stack script` ignores any project, and `stack runghc` works in the one around it.
  const stackYaml = isScript ? undefined : findStackYaml(home, options);
  const project = stackYaml === undefined ? undefined : stackProject(stackYaml);
  const placeholderFolder = (folder: string): string => join(folder, 'stand-in');

  return {
    plainFlags: [
      ...(isScript && packages.length > 0 ? ['-hide-all-packages', '-package=base'] : []),
      ...packages.map((name) => `-package=${name}`),
      ...(isScript ? takeOption(options, '--ghc-options').values : rest),
    ],
    inputs: { files: project?.configuration ?? [], text: imports },
    command([program = 'stack'], ghciFlags, folder) {
      const placeholder = join(placeholderFolder(folder), 'Main.hs');
      mkdirSync(dirname(placeholder), { recursive: true });
      writeFileSync(placeholder, `${imports}\n`);
      const words = [
        ...[program, command],
        ...options.filter((option) => !COMPILE_OPTIONS.includes(option)),
        ...(isScript
          ? [...ghciFlags.map((flag) => `--ghc-options=${flag}`), '--']
          : ['--', ...rest, ...ghciFlags]),
        placeholder,
      ];
      return project?.inMirror(words, folder) ?? { words, cwd: home };
    },
    adjustFlags: (flags, folder) =>
      project?.adjustFlags(flags, folder) ??
      flags.map((flag) => flag.replace(placeholderFolder(folder), () => home)),
  };
}

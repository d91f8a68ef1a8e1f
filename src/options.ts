import { closest, distance } from 'fastest-levenshtein';
import { parseArgsStringToArgv } from 'string-argv';
import { AddsigError } from './errors';
import { expandHome } from './system/files';

interface Kind<Value> {
  expected: string;
  /** The value that `given` stands for, or undefined if it is not of this kind. */
  read(given: unknown): Value | undefined;
}

const flag: Kind<boolean> = {
  expected: 'true or false',
  // Vim script often spells these 1 and 0.
  read: (given) => (typeof given === 'boolean' || given === 0 || given === 1 ? Boolean(given) : undefined),
};

const words: Kind<string[]> = {
  expected: 'a list of strings, or one string of words',
  read(given) {
    if (typeof given === 'string') return parseArgsStringToArgv(given);
    return Array.isArray(given) && given.every((word) => typeof word === 'string') ? given : undefined;
  },
};

/** The command is not run through a shell, so `~` is expanded here. */
const command: Kind<string[]> = { ...words, read: (given) => words.read(given)?.map(expandHome) };

/** The reasons for withholding a signature that compiles. */
export const CAUTIONS = ['changes-meaning', 'adds-warning', 'varies-with-cpp', 'breaks-users'];

const cautions: Kind<string[]> = {
  expected: `any of ${CAUTIONS.join(', ')}`,
  read(given) {
    const reasons = words.read(given)?.flatMap((word) => word.split(','));
    return reasons?.every((reason) => CAUTIONS.includes(reason)) ? reasons : undefined;
  },
};

const text: Kind<string> = {
  expected: 'a string',
  read: (given) => (typeof given === 'string' ? given : undefined),
};

/** Keeps every timeout, in milliseconds, within the 32 bits that `setTimeout` accepts. */
const LARGEST_NUMBER = 1_000_000;

function numberFrom(least: number): Kind<number> {
  return {
    expected: `a number from ${least} to ${LARGEST_NUMBER}`,
    read: (given) =>
      typeof given === 'number' && given >= least && given <= LARGEST_NUMBER ? given : undefined,
  };
}

export interface OptionSpec<Value = unknown> {
  kind: Kind<Value>;
  default: Value;
  help: string;
  /** Such an option has no command-line flag. */
  editorOnly: boolean;
}

function option<Value>(kind: Kind<Value>, value: Value, help: string): OptionSpec<Value> {
  return { kind, default: value, help, editorOnly: false };
}

function editorOption<Value>(kind: Kind<Value>, value: Value, help: string): OptionSpec<Value> {
  return { ...option(kind, value, help), editorOnly: true };
}

export const OPTIONS = {
  add_imports: option(flag, true, 'add the imports that a signature needs'),
  add_pragmas: option(flag, true, 'add the LANGUAGE pragmas that a signature needs'),
  exported: option(flag, false, 'sign only what the module exports'),
  local: option(flag, false, 'also sign where and let bindings'),
  methods: option(flag, false, 'also sign the methods of instances'),
  narrow: option(flag, false, 'write the type that a binding is used at, not the most general one'),
  allow: option(cautions, [], `write a signature despite these cautions: ${CAUTIONS.join(', ')}`),
  safe: option(flag, false, 'update a signature only if more than its own body asks for the change'),
  width: option(numberFrom(1), 80, 'wrap signatures longer than this'),
  ghci_command: option(command, [], 'start GHCi with this command instead of asking the build tool'),
  ghci_flags: option(words, [], 'extra flags for GHC'),
  timeout: option(numberFrom(0.1), 120, 'seconds that typechecking one module may take'),
  build_timeout: option(numberFrom(0.1), 1800, 'seconds that cabal or stack may take'),
  log_file: option(text, '', 'append all that passes between addsig, GHCi and the build tool to this file'),
  idle_timeout: editorOption(numberFrom(0.1), 900, 'seconds after which an unused GHCi is stopped'),
  max_sessions: editorOption(numberFrom(1), 3, 'how many components may have a GHCi at once'),
  on_save: editorOption(flag, false, 'add signatures whenever the buffer is written'),
  update: editorOption(flag, false, 'with on_save, also update your own signatures when they are stale'),
  quit_wait: editorOption(numberFrom(0), 5, 'seconds that quitting waits for the signatures of a save'),
  preview: editorOption(flag, false, 'show missing signatures as virtual text'),
  preview_delay: editorOption(numberFrom(0), 0.4, 'seconds of quiet before previews are refreshed'),
  node: editorOption(text, 'node', 'the Node.js program'),
};

export type Options = { [Name in keyof typeof OPTIONS]: (typeof OPTIONS)[Name]['default'] };

/** Checks what the user gave and fills in the defaults. Later layers override earlier ones. */
export function readOptions(...layers: unknown[]): Options {
  const specs = new Map<string, OptionSpec>(Object.entries(OPTIONS));
  const options = Object.fromEntries([...specs].map(([name, spec]) => [name, spec.default]));
  for (const [name, value] of layers.flatMap(settingsIn)) {
    const kind = specs.get(name)?.kind;
    if (!kind) throw new AddsigError('bad-option', `unknown option "${name}"; ${suggestion(name)}`);
    options[name] = kind.read(value);
    if (options[name] === undefined) {
      const shown = JSON.stringify(value);
      throw new AddsigError('bad-option', `option "${name}" must be ${kind.expected}, not ${shown}`);
    }
  }
  return options as Options;
}

function settingsIn(layer: unknown): [string, unknown][] {
  // An empty Lua table arrives as a list.
  if (typeof layer !== 'object' || layer === null || (Array.isArray(layer) && layer.length > 0)) {
    throw new AddsigError('bad-option', `the options must be a table, not ${JSON.stringify(layer)}`);
  }
  return Object.entries(layer);
}

function suggestion(name: string): string {
  const names = Object.keys(OPTIONS);
  const nearest = closest(name, names);
  return distance(name, nearest) <= 3 ? `did you mean "${nearest}"?` : `the options are ${names.join(', ')}`;
}

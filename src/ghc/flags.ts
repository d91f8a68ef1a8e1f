import { keepOptions, optionsOf } from './arguments';

/**
 * With the default sizes of its allocation area and its old generation, GHC collects garbage far more often than it
 * needs to.
 */
export const RUNTIME_FLAGS = ['+RTS', '-A32m', '-O96m', '-RTS'];

/** Warnings are off for the session, so that imported modules are silent. Each copy turns on its own. */
export const SESSION_FLAGS = [
  '-v0',
  '-ignore-dot-ghci',
  '-fno-ghci-history',
  '-fno-code',
  '-fwrite-interface',
  '-fkeep-going',
  '-w',
  '-ferror-spans',
  // `:show modules` must name each module's file, whatever a wrapper script has asked for.
  '-fno-hide-source-paths',
  '-fno-diagnostics-show-caret',
  '-fdiagnostics-color=never',
  '-dppr-cols=100000000',
];

const INTERFERES = new RegExp(
  `^-(${[
    'w$|W|f(no-)?warn-',
    String.raw`v\d?$|O\d?$|j\d*$`,
    'f(no-)?(print-|defer-|diagnostics-|show-|error-spans|force-recomp|write-i|keep-going)',
    'f(object|byte)-code|fprefer-byte-code|fhpc$|keep-',
    'd(no-)?(dump-|suppress-|ppr-|show-passes)',
    'fexternal-interpreter|(pgm|opt)i($|[^n])|prof$|fllvm|dynamic-too',
    '(o|hi|stub|hie|dump|output)dir|ghci-script|ignore-dot-ghci',
  ].join('|')})`,
);

/** Drops the flags that change what GHC reports, how it prints types, where it writes or how it runs code. */
export function withoutInterference(flags: string[]): string[] {
  return keepOptions(flags, (flag) => !INTERFERES.test(flag));
}

/** The words of an OPTIONS_GHC pragma that `withoutInterference` would leave out. */
export function interferingWords<Word extends { text: string }>(words: Word[]): Word[] {
  const textOf = (argument: Word[]): string => argument.map(({ text }) => text).join(' ');
  // In a pragma, a quoted argument may contain spaces.
  const quoted: Word[][] = [];
  for (const word of words) {
    const last = quoted.at(-1);
    if (last && /^[^"]*"([^"\\]|\\.)*$/.test(textOf(last))) last.push(word);
    else quoted.push([word]);
  }
  const unquoted = (argument: Word[]): string => textOf(argument).replaceAll('"', '');
  return optionsOf(quoted, unquoted)
    .filter(([flag]) => INTERFERES.test(unquoted(flag)))
    .flatMap((option) => option.flat());
}

/** The user's warning flags, changed so that no warning is an error. */
export function warningFlags(flags: string[]): string[] {
  return keepOptions(
    flags,
    (flag) => /^-(W|f(no-)?warn-)/.test(flag) && !/^-W(error$|warn|no-error)/.test(flag),
  ).map((flag) => flag.replace('-Werror=', '-W'));
}

/** Whether these flags may turn a warning into an error, by its own name or by that of a group. */
export function mayBeError(warning: string, flags: string[]): boolean {
  const names = [warning, 'default', 'extra', 'all', 'everything', 'compat', 'unused-binds'];
  const switches = flags.flatMap((flag) => {
    const [, kind, name = warning] = /^-W(error|warn|no-error)(?:=(.+))?$/.exec(flag) ?? [];
    return kind && (name === warning || (kind === 'error' && names.includes(name))) ? kind : [];
  });
  return switches.at(-1) === 'error';
}

/**
 * A Haskell string literal, escaped so heavily that it is safe in a GHCi command, in a pragma and under CPP.
 */
export function haskellString(text: string): string {
  return `"${text.replace(/[^\w./]/gu, (character) => `\\${character.codePointAt(0) ?? 0}\\&`)}"`;
}

/** Maps a module's name in its package to the names that the component's `mixins` give it. */
export function moduleRenames(flags: string[]): Map<string, string[]> {
  const renames = new Map<string, string[]>();
  // As in `-package-id "containers-0.6.7 (Data.Map as Dict, Data.Set)"`.
  const packages = keepOptions(flags, (flag) => flag.startsWith('-package'));
  for (const [, original = '', name = ''] of packages.join(' ').matchAll(/([^\s(,]+)\s+as\s+([^\s,)]+)/g)) {
    renames.set(original, [...(renames.get(original) ?? []), name]);
  }
  return renames;
}

/** With its default allocation area, GHC collects garbage far more often than it needs to. */
export const RUNTIME_FLAGS = ['+RTS', '-A32m', '-RTS'];

/** For the whole GHCi. Imported modules are typechecked in silence; a copy asks for its own warnings. */
export const SESSION_FLAGS = [
  '-v0',
  '-ignore-dot-ghci',
  '-fno-ghci-history',
  '-fno-code',
  '-fwrite-interface',
  '-fkeep-going',
  '-w',
  '-ferror-spans',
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
    '(o|hi|stub|hie|dump|output)dir=|ghci-script=|ignore-dot-ghci',
  ].join('|')})`,
);

/** Whether a flag of the user's would change what GHC reports, how it prints types, or where it writes. */
export function interferes(flag: string): boolean {
  return INTERFERES.test(flag);
}

/** The user's choice of warnings, none of them fatal. */
export function warningFlags(flags: string[]): string[] {
  return flags
    .filter((flag) => /^-(W|f(no-)?warn-)/.test(flag) && !/^-W(error$|warn|no-error)/.test(flag))
    .map((flag) => flag.replace('-Werror=', '-W'));
}

/** A string literal that stays text in a GHCi command, in a pragma and under the C preprocessor. */
export function haskellString(text: string): string {
  return `"${text.replace(/[^\w./]/gu, (character) => `\\${character.codePointAt(0) ?? 0}\\&`)}"`;
}

/** The names that a component's `mixins` give to modules of packages, by the name that the package has for each. */
export function moduleRenames(flags: string[]): Map<string, string[]> {
  const renames = new Map<string, string[]>();
  // As in `-package-id "containers-0.6.7 (Data.Map as Dict, Data.Set)"`.
  const packages = flags.filter(
    (flag, index) => /^-package(-id)?$/.test(flags[index - 1] ?? '') || /^-package(-id)?[\s=]/.test(flag),
  );
  for (const [, original = '', name = ''] of packages.join(' ').matchAll(/([^\s(,]+)\s+as\s+([^\s,)]+)/g)) {
    renames.set(original, [...(renames.get(original) ?? []), name]);
  }
  return renames;
}

// Flags and extensions whose effect depends on the version of GHC.

/**
 * Passed for the scratch copy of a module. On GHC 9.0, -Wmissing-exported-signatures silences -Wmissing-signatures for
 * bindings that are not exported, and we need that warning to learn their types.
 */
export const REPORT_UNEXPORTED = '-Wno-missing-exported-signatures';

/**
 * From 9.6 GHC omits promotion ticks that it finds redundant, printing `'Zero` as `Zero`. Earlier versions reject this
 * command, which does no harm.
 */
export const PRINT_ALL_TICKS = ':set -fprint-redundant-promotion-ticks';

/** Whether a language edition, such as GHC2021, includes one of the extensions that addsig asks about. */
export function editionIncludes(edition: string, extension: string): boolean {
  return (
    edition.startsWith('GHC') && ['InstanceSigs', 'ScopedTypeVariables', 'TypeOperators'].includes(extension)
  );
}

/** `:set` lists this flag from 9.6, where GHCi runs splices on byte code even under -fno-code. */
export const PREFER_BYTE_CODE = '-fprefer-byte-code';

/** Byte code is cheaper without breakpoints. GHC before 9.8 rejects this line, which does no harm. */
export const NO_BREAKPOINTS = ':set -fno-break-points';

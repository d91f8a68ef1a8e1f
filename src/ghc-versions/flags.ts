// Flags and extensions whose effect depends on the version of GHC.

/** For a copy. On 9.0 this warning silences -Wmissing-signatures for whatever is not exported. */
export const REPORT_UNEXPORTED = '-Wno-missing-exported-signatures';

/** From 9.6 GHC leaves out the ticks that it finds redundant. Earlier versions refuse this command, which does no harm. */
export const PRINT_ALL_TICKS = ':set -fprint-redundant-promotion-ticks';

/** Whether a language edition, such as GHC2021, includes one of the extensions that addsig asks about. */
export function editionIncludes(edition: string, extension: string): boolean {
  return (
    edition.startsWith('GHC') && ['InstanceSigs', 'ScopedTypeVariables', 'TypeOperators'].includes(extension)
  );
}

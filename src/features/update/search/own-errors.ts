// Recognises the errors that no signature can repair, so that the search spends no load on them.

import { isFatal, isUnfinished } from '../../../ghc/messages/diagnostics';
import { contains } from '../../../syntax/edits';
import type { MappedDiagnostic } from '../../../typecheck/scratch-module';
import type { Trials } from '../trial/trials';
import type { Unit } from '../units';
import { isHole } from './holes';

/** Whether a unit's errors in the user's text call for an edit to something other than its signatures. */
export function needsOtherEdit(
  { originals, check }: Trials,
  unit: Unit,
  errors: MappedDiagnostic[],
): boolean {
  const { stubbed } = originals.recoveries.get(unit.module) ?? {};
  // An import list that still has the old name of a type takes that type's constructors out of scope too.
  const isDueToImportList = ({ declaration }: MappedDiagnostic): boolean => {
    const cause = declaration && stubbed?.get(declaration)?.cause?.error;
    return (
      cause !== undefined &&
      'content' in cause &&
      cause.declaration?.kind === 'import' &&
      cause.content.kind === 'unknown-name'
    );
  };
  const hasSoundImports = check.latestScratchOf(unit.module).importErrors.length === 0;
  if (hasSoundImports && errors.some((error) => isHole(unit, error) && isDueToImportList(error))) {
    return false;
  }
  return errors.some(
    (error) =>
      (error.declaration && stubbed?.get(error.declaration)?.cause) ??
      (isBeyondSignatures(unit, error) ||
        (isFatal(error) && !isInSignature(unit, error) && !isHole(unit, error))),
  );
}

/** Whether an error is in a signature, or in a pattern synonym, where GHC reports a wrong number of arguments. */
function isInSignature({ signatures }: Unit, { offset }: MappedDiagnostic): boolean {
  return signatures.some(({ kind, node, range }) => {
    const start = kind === 'instance' ? range.start : node.startIndex;
    return kind === 'pattern' || (kind !== 'alias' && contains({ start, end: range.end }, offset));
  });
}

/** Whether no signature can make an error go away. */
export function isBeyondSignatures(unit: Unit, error: MappedDiagnostic): boolean {
  return isUnfinished(error) && !error.edit && !isHole(unit, error);
}

import type { TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { MappedDiagnostic } from '../../typecheck/scratch-module';

/**
 * A change to the program's meaning that GHC does not complain about. It has the form of a diagnostic, so
 * that it is traced to a proposal in the same way.
 */
export interface Violation extends MappedDiagnostic {
  isViolation: true;
}

/** `consequence` completes the sentence "with a signature, …". `edit` is the one at fault, if that is known. */
export function violation(
  module: SourceModule,
  offset: number,
  consequence: string,
  edit?: TextEdit,
): Violation {
  return {
    isViolation: true,
    severity: 'warning',
    deferred: false,
    content: { kind: 'other' },
    message: `with a signature, ${consequence}`,
    offset,
    edit,
    declaration: module.declarationAt(offset),
  };
}

import type { TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { MappedDiagnostic } from '../../typecheck/scratch-module';

/** A way in which some edits would change the program, though GHC accepts them. It is blamed like one of GHC's messages. */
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

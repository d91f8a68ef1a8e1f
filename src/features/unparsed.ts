import type { SkipCause } from '../request';
import type { Declaration } from '../syntax/declarations';
import type { SourceModule } from '../syntax/module';
import { cannotRead, readInferred } from '../typecheck/draft';
import type { Inference } from '../typecheck/infer';
import type { EditSet } from '../verify/edit-set';

const HIDDEN_LOCALS: SkipCause = {
  reason: 'not-understood',
  message:
    'sign its local bindings by hand: it has syntax that addsig cannot parse, or over 120 nested blocks',
};

/**
 * Reports the declarations that GHC accepts but tree-sitter cannot parse, so that none is ignored silently.
 */
export function skipUnparsed(editSet: EditSet, inference: Inference, declarations: Declaration[]): void {
  for (const declaration of declarations.filter((one) => !inference.whyUnreliable(one))) {
    const subject = { name: declaration.names[0] ?? '_', offset: declaration.start };
    editSet.skip(subject, reasonFor(editSet.scratch.module, declaration));
  }
}

function reasonFor(module: SourceModule, declaration: Declaration): SkipCause {
  if (declaration.kind !== 'signature') return HIDDEN_LOCALS;
  const type = readInferred(module.codeOf(declaration));
  return 'reason' in type ? type : cannotRead('this signature');
}

import type { Declaration } from '../read/declarations';
import type { SourceModule } from '../read/module';
import type { Refusal } from '../request';
import type { Finding } from '../slice/workbench';

/** The error that got a declaration stubbed out. */
export interface Casualty extends Finding {
  /** Set where the error is not the user's: it came of stubbing out the declaration that has this one. */
  cause?: Finding;
}

/** Taking a broken type or import out of the copy takes its names away from declarations that are sound. */
export function traceCause(
  module: SourceModule,
  error: Finding,
  earlier: Map<Declaration, Casualty>,
): Casualty {
  const name = unknownName(error);
  if (name === undefined) return error;
  const [, provider] =
    [...earlier].find(
      ([declaration, casualty]) =>
        (declaration.kind === 'other' || declaration.kind === 'import') &&
        unknownName(casualty) !== name &&
        module.wordsOf(declaration).includes(name),
    ) ?? [];
  return provider ? { ...error, cause: provider.cause ?? provider } : error;
}

function unknownName({ says }: Finding): string | undefined {
  return says.kind === 'unknown-name' ? says.name : undefined;
}

export function refusalOver({ cause, message }: Casualty): Refusal {
  if (!cause) return { reason: 'has-error', message };
  return { reason: 'leans-on-error', message: `it uses a declaration that has an error: ${cause.message}` };
}

/** The errors that the user's own text has. */
export function ownErrors(casualties: Map<Declaration, Casualty>): Finding[] {
  return [...casualties.values()].filter(({ cause }) => !cause);
}

import type { Declaration } from '../read/declarations';
import type { SourceModule } from '../read/module';
import type { Refusal } from '../request';
import type { Finding } from '../slice/workbench';
import type { Lift } from './restriction';

/** The error that got a declaration stubbed out. */
export interface Casualty extends Finding {
  /** Set where the error is not the user's: it came of getting past another. */
  cause?: Cause;
}

export interface Cause {
  /** What the casualty has to do with that other error. */
  link: string;
  message: string;
}

const USES_BROKEN = 'it uses a declaration that has an error';

/** Taking a broken type or import out of the copy takes its names away from declarations that are sound. */
export function lostName(
  module: SourceModule,
  error: Finding,
  earlier: Map<Declaration, Casualty>,
): Cause | undefined {
  const name = unknownName(error);
  if (name === undefined) return undefined;
  const [, provider] =
    [...earlier].find(
      ([declaration, casualty]) =>
        (declaration.kind === 'other' || declaration.kind === 'import') &&
        unknownName(casualty) !== name &&
        module.wordsOf(declaration).includes(name),
    ) ?? [];
  return provider && (provider.cause ?? { link: USES_BROKEN, message: provider.message });
}

/** Lifting the monomorphism restriction from a binding leaves open the uses whose type another use settled. */
export function loosenedType(
  module: SourceModule,
  error: Finding,
  lifts: Lift[],
  known: Finding[],
): Cause | undefined {
  const { says, declaration, offset } = error;
  if (says.kind !== 'ambiguous-type' || !declaration || known.some((one) => one.offset === offset))
    return undefined;
  const lift = lifts.find(({ name }) => module.usesOf(declaration).includes(name));
  return lift && { link: `it uses ${lift.name}, whose type has an error`, message: lift.error.message };
}

function unknownName({ says }: Finding): string | undefined {
  return says.kind === 'unknown-name' ? says.name : undefined;
}

export function refusalOver({ cause, message }: Casualty): Refusal {
  if (!cause) return { reason: 'has-error', message };
  return { reason: 'leans-on-error', message: `${cause.link}: ${cause.message}` };
}

/** The errors that the user's own text has. */
export function ownErrors(casualties: Map<Declaration, Casualty>): Finding[] {
  return [...casualties.values()].filter(({ cause }) => !cause);
}

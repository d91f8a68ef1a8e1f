import { basename } from 'node:path';
import type { Refusal } from '../request';
import type { Declaration } from '../syntax/declarations';
import { admits, type Import, type ListItem } from '../syntax/imports';
import type { SourceModule } from '../syntax/module';
import type { Lift } from './monomorphism';
import type { Finding, Workbench } from './scratch-module';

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

/** Getting past a broken type or import takes its names away from declarations that are sound. */
export function lostName(
  { module, gaps }: Workbench,
  { says }: Finding,
  earlier: Map<Declaration, Casualty>,
): Cause | undefined {
  if (says.kind !== 'unknown-name') return undefined;
  const { name, qualifier } = says;
  const broken = [...earlier];
  const [, definer] =
    broken.find(
      ([declaration, casualty]) =>
        (declaration.kind === 'other' || (declaration.kind === 'import' && !declaration.node)) &&
        unknownName(casualty) !== name &&
        module.wordsOf(declaration).includes(name),
    ) ?? [];
  if (definer) {
    return definer.cause ?? { link: 'it uses a declaration that has an error', message: definer.message };
  }

  const gap = gaps.find(({ names }) => names?.includes(name));
  if (gap) {
    return { link: `it leans on an error in ${basename(gap.problem.path)}`, message: gap.problem.message };
  }

  for (const entry of module.imports.filter((one) => mayProvide(one, name, qualifier))) {
    const [, casualty] = broken.find(([{ start }]) => start === entry.start) ?? [];
    const link = `it may use the import of ${entry.module}, which has an error`;
    if (casualty) return { link, message: (casualty.cause ?? casualty).message };
  }
  const { problem } = gaps.find(({ names }) => !names) ?? {};
  return (
    problem && { link: `it may lean on an error in ${basename(problem.path)}`, message: problem.message }
  );
}

function mayProvide(entry: Import, name: string, qualifier: string | undefined): boolean {
  const fits = qualifier === undefined ? !entry.qualified : qualifier === entry.qualifier;
  const isChild = ({ children = [] }: ListItem): boolean =>
    children.includes(name) || children.includes('..');
  return fits && (admits(entry, name) || (!entry.hiding && entry.list?.items.some(isChild) === true));
}

/** Lifting the monomorphism restriction from a binding leaves open the uses whose type another use settled. */
export function loosenedType(
  module: SourceModule,
  error: Finding,
  lifts: Lift[],
  known: Finding[],
): Cause | undefined {
  const { says, declaration, offset } = error;
  if (says.kind !== 'ambiguous-type' || !declaration || known.some((one) => one.offset === offset)) {
    return undefined;
  }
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

import { basename } from 'node:path';
import type { SkipCause } from '../request';
import type { Declaration } from '../syntax/declarations';
import { admits, type Import, type ListItem } from '../syntax/imports';
import type { SourceModule } from '../syntax/module';
import type { MonomorphismOverride } from './monomorphism';
import type { MappedDiagnostic, ScratchModule } from './scratch-module';

/** The error that got a declaration stubbed out. */
export interface StubbedDeclaration extends MappedDiagnostic {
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
  { module, importErrors }: ScratchModule,
  { content }: MappedDiagnostic,
  earlier: Map<Declaration, StubbedDeclaration>,
): Cause | undefined {
  if (content.kind !== 'unknown-name') return undefined;
  const { name, qualifier } = content;
  const broken = [...earlier];
  const [, definer] =
    broken.find(
      ([declaration, stubbedError]) =>
        (declaration.kind === 'other' || (declaration.kind === 'import' && !declaration.node)) &&
        unknownName(stubbedError) !== name &&
        module.wordsOf(declaration).includes(name),
    ) ?? [];
  if (definer) {
    return definer.cause ?? { link: 'it uses a declaration that has an error', message: definer.message };
  }

  const importError = importErrors.find(({ names }) => names?.includes(name));
  if (importError) {
    return {
      link: `it leans on an error in ${basename(importError.problem.path)}`,
      message: importError.problem.message,
    };
  }

  for (const entry of module.imports.filter((one) => mayProvide(one, name, qualifier))) {
    const [, stubbedError] = broken.find(([{ start }]) => start === entry.start) ?? [];
    const link = `it may use the import of ${entry.module}, which has an error`;
    if (stubbedError) return { link, message: (stubbedError.cause ?? stubbedError).message };
  }
  const { problem } = importErrors.find(({ names }) => !names) ?? {};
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
  error: MappedDiagnostic,
  overrides: MonomorphismOverride[],
  known: MappedDiagnostic[],
): Cause | undefined {
  const { content, declaration, offset } = error;
  if (content.kind !== 'ambiguous-type' || !declaration || known.some((one) => one.offset === offset)) {
    return undefined;
  }
  const override = overrides.find(({ name }) => module.usesOf(declaration).includes(name));
  return (
    override && { link: `it uses ${override.name}, whose type has an error`, message: override.error.message }
  );
}

function unknownName({ content }: MappedDiagnostic): string | undefined {
  return content.kind === 'unknown-name' ? content.name : undefined;
}

export function skipCauseOf({ cause, message }: StubbedDeclaration): SkipCause {
  if (!cause) return { reason: 'has-error', message };
  return { reason: 'leans-on-error', message: `${cause.link}: ${cause.message}` };
}

/** The errors that the user's own text has. */
export function ownErrors(stubbed: Map<Declaration, StubbedDeclaration>): MappedDiagnostic[] {
  return [...stubbed.values()].filter(({ cause }) => !cause);
}

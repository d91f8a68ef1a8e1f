import { basename } from 'node:path';
import type { Problem } from '../errors';
import type { SkipCause } from '../request';
import type { Declaration } from '../syntax/declarations';
import { admits, type Import, type ListItem } from '../syntax/imports';
import type { SourceModule } from '../syntax/module';
import type { MonomorphismOverride } from './monomorphism';
import { isNew, type MappedDiagnostic, type ScratchModule } from './scratch-module';

/** The error that got a declaration stubbed out. */
export interface StubbedDeclaration extends MappedDiagnostic {
  /** Set if the error is a side effect of working around another error. */
  cause?: Cause;
}

interface Cause {
  /** How the declaration depends on that other error, as in "it uses a declaration that has an error". */
  explanation: string;
  error: UserError;
}

/** An error in the user's own text: in this module, or in one that it imports. */
export type UserError = MappedDiagnostic | Problem;

/** Why an inferred type is only a guess. */
export interface Unreliability extends SkipCause {
  /** The user's error that is ultimately to blame. */
  error: UserError;
}

export function originalError(stubbed: StubbedDeclaration): UserError {
  return stubbed.cause?.error ?? stubbed;
}

/**
 * Explains a "not in scope" error that we caused. Removing a broken type or import takes its names away from
 * declarations that are correct.
 */
export function causeOfUnknownName(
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
    return definer.cause ?? { explanation: 'it uses a declaration that has an error', error: definer };
  }

  const importError = importErrors.find(({ names }) => names?.includes(name));
  if (importError) {
    return {
      explanation: `it uses ${basename(importError.problem.path)}, which has an error`,
      error: importError.problem,
    };
  }

  for (const entry of module.imports.filter((one) => mayProvide(one, name, qualifier))) {
    const [, stubbedError] = broken.find(([{ start }]) => start === entry.start) ?? [];
    const missing = stubbedError?.content.kind === 'unknown-module' && stubbedError.content.package;
    const explanation = missing
      ? `add ${missing} to build-depends, for ${entry.module}`
      : `it may use the import of ${entry.module}, which has an error`;
    if (stubbedError) return { explanation, error: originalError(stubbedError) };
  }
  const { problem } = importErrors.find(({ names }) => !names) ?? {};
  return (
    problem && { explanation: `it may use ${basename(problem.path)}, which has an error`, error: problem }
  );
}

function mayProvide(entry: Import, name: string, qualifier: string | undefined): boolean {
  const fits = qualifier === undefined ? !entry.qualified : qualifier === entry.qualifier;
  const isChild = ({ children = [] }: ListItem): boolean =>
    children.includes(name) || children.includes('..');
  return fits && (admits(entry, name) || (!entry.hiding && entry.list?.items.some(isChild) === true));
}

/**
 * Explains an ambiguity error that we caused. Under the monomorphism restriction, one use of a binding can
 * fix the type for all its uses. After an override, the other uses may be ambiguous.
 */
export function causeOfAmbiguity(
  module: SourceModule,
  error: MappedDiagnostic,
  overrides: MonomorphismOverride[],
  known: MappedDiagnostic[],
): Cause | undefined {
  const { content, declaration } = error;
  if (content.kind !== 'ambiguous-type' || !declaration || !isNew(error, known)) {
    return undefined;
  }
  const override = overrides.find(({ name }) => module.usesOf(declaration).includes(name));
  return (
    override && {
      explanation: `it uses \`${override.name}\`, whose type has an error`,
      error: override.error,
    }
  );
}

function unknownName({ content }: MappedDiagnostic): string | undefined {
  return content.kind === 'unknown-name' ? content.name : undefined;
}

export function skipCauseOf(stubbed: StubbedDeclaration): Unreliability {
  const error = originalError(stubbed);
  if (!stubbed.cause) {
    return { reason: 'has-error', message: `fix its error first:\n${error.message}`, error };
  }
  return { reason: 'leans-on-error', message: `${stubbed.cause.explanation}:\n${error.message}`, error };
}

/** The errors in the user's own text, without those that our stubs caused. */
export function ownErrors(stubbed: Map<Declaration, StubbedDeclaration>): MappedDiagnostic[] {
  return [...stubbed.values()].filter(({ cause }) => !cause);
}

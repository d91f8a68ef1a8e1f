import { unique } from '../collections';
import { isCompileError, type Problem } from '../errors';
import { isUnfinished } from '../ghc/messages/diagnostics';
import type { Declaration } from '../syntax/declarations';
import { insertion, type TextEdit } from '../syntax/edits';
import { SourceModule } from '../syntax/module';
import { infer, type Unsigned } from './infer';
import { recover, type Recovery, withRecovery } from './recover';
import { type ImportError, isError, ScratchModule } from './scratch-module';
import { originalError, ownErrors, type UserError } from './stubbed-declarations';
import { overlay, replaceCode } from './stubs';

/**
 * A broken module's stand-in needs these: monomorphism overrides are partial signatures, and some errors
 * cannot be stubbed out.
 */
export const LENIENT_FLAGS = insertion(
  0,
  '{-# OPTIONS_GHC -XPartialTypeSignatures -fdefer-type-errors #-}\n',
);

/**
 * Like `recover`, but replaces each imported module that does not compile with a stand-in made of its working
 * parts.
 */
export async function recoverWithImports(
  scratch: ScratchModule,
  edits: TextEdit[] = [],
  handled = new Set([scratch.module.path]),
): Promise<Recovery> {
  for (;;) {
    try {
      return await recover(scratch, edits);
    } catch (error) {
      const problems = isCompileError(error) ? error.problems : [];
      const broken = problems.find(({ path }) => !handled.has(path) && /\.l?hs$/.test(path));
      if (!broken) throw error;
      await standInFor(broken, scratch, handled.add(broken.path));
    }
  }
}

async function standInFor(problem: Problem, importer: ScratchModule, handled: Set<string>): Promise<void> {
  const { compiler, signal, importErrors } = importer;
  const { path } = problem;
  const module = new SourceModule(path, compiler.textOf(path));
  const scratch = new ScratchModule(module, compiler, [], signal);
  scratch.importErrors = importErrors;
  try {
    compiler.replace(scratch.prepareCheck([LENIENT_FLAGS, ...(await keepSoundParts(scratch, handled))]).copy);
  } catch (error) {
    if (!isCompileError(error)) throw error;
    compiler.replace({ path, program: `{-# LANGUAGE NoImplicitPrelude #-}\nmodule ${module.name} where` });
    importErrors.push({ problem, names: undefined });
  }
}

/**
 * Returns edits that make a module compile and remove every binding whose type would be a guess. The removed
 * names are recorded in `importErrors`.
 */
async function keepSoundParts(scratch: ScratchModule, handled: Set<string>): Promise<TextEdit[]> {
  const { module, importErrors } = scratch;
  const removed = new Set<Declaration>();
  const problems = new Map<UserError, Problem>();
  let edits: TextEdit[] = [];
  for (;;) {
    const recovery = await recoverWithImports(scratch, edits, handled);
    const guessed = infer(module, recovery).unsigned.filter(({ unreliable }) => unreliable);
    const errors = [...ownErrors(recovery.stubbed), ...recovery.diagnostics.filter(isError)];
    // Only the first round's errors are the user's. Later ones are caused by our removals.
    if (edits.length === 0) {
      for (const error of errors) problems.set(error, scratch.problemOf(error));
      const own = errors.map((error) => ({
        problem: problems.get(error) as Problem,
        names: [],
        isTypeError: !isUnfinished(error),
      }));
      importErrors.unshift(...own);
    }
    importErrors.push(...importErrorsIn(scratch, recovery, guessed, problems));
    const clauses = unique(guessed.flatMap(({ name, clause }) => [clause, ...module.clausesOf(name)]));
    if (clauses.every((clause) => removed.has(clause))) return withRecovery(edits, recovery);
    for (const clause of clauses) removed.add(clause);
    // The next round stubs out what used these bindings, including their entries in the export list.
    const removals = clauses.map((clause) => replaceCode(module, clause));
    edits = overlay(overlay(edits, recovery.stubs), removals);
  }
}

/** The names that a recovery removes from the module, each with the user's error that is to blame. */
function importErrorsIn(
  { module, importErrors }: ScratchModule,
  recovery: Recovery,
  guessed: Unsigned[],
  problems: Map<UserError, Problem>,
): ImportError[] {
  const importError = (error: UserError | undefined, names: string[] | undefined): ImportError[] => {
    const problem = (error && ('path' in error ? error : problems.get(error))) ?? importErrors[0]?.problem;
    return problem ? [{ problem, names }] : [];
  };
  // A missing name is blamed on the first entry that lists it. The export list mentions every name, so sort
  // the module header last.
  const ordered = [...recovery.stubbed.values()].sort((left, right) => right.offset - left.offset);
  return [
    ...guessed.flatMap(({ name, unreliable }) => importError(unreliable?.error, [name])),
    ...ordered.flatMap((error) =>
      importError(originalError(error), namesLostWith(module, error.declaration)),
    ),
  ];
}

function namesLostWith(module: SourceModule, declaration: Declaration | undefined): string[] | undefined {
  if (declaration?.kind === 'other' || declaration?.kind === 'header') return module.wordsOf(declaration);
  const entry = module.imports.find(({ start }) => start === declaration?.start);
  return entry && module.exports?.modules.includes(entry.qualifier) ? undefined : [];
}

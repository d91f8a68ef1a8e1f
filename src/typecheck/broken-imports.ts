import { unique } from '../collections';
import { isCompileError, type Problem } from '../errors';
import type { Declaration } from '../syntax/declarations';
import { insertion, type TextEdit } from '../syntax/edits';
import { SourceModule } from '../syntax/module';
import { infer, type Unsigned } from './infer';
import { recover, type Recovery, scaffold } from './recover';
import { type Gap, isError, Workbench } from './scratch-module';
import { ownErrors } from './stubbed-declarations';
import { overlay, replaceCode } from './stubs';

/** For the stand-in of a broken module: its lifts are partial signatures, and some errors cannot be stubbed out. */
const LENIENCE = insertion(0, '{-# OPTIONS_GHC -XPartialTypeSignatures -fdefer-type-errors #-}\n');

/** Like `recover`, but where an imported module does not compile, a stand-in with its sound parts takes its place. */
export async function recoverWithImports(
  bench: Workbench,
  edits: TextEdit[] = [],
  mended = new Set([bench.module.path]),
): Promise<Recovery> {
  for (;;) {
    try {
      return await recover(bench, edits);
    } catch (error) {
      const problems = isCompileError(error) ? error.problems : [];
      const broken = problems.find(({ path }) => !mended.has(path) && /\.l?hs$/.test(path));
      if (!broken) throw error;
      await standInFor(broken, bench, mended.add(broken.path));
    }
  }
}

async function standInFor(problem: Problem, importer: Workbench, mended: Set<string>): Promise<void> {
  const { compiler, signal, gaps } = importer;
  const { path } = problem;
  const module = new SourceModule(path, compiler.textOf(path));
  const bench = Object.assign(new Workbench(module, compiler, [], signal), { gaps });
  try {
    compiler.replace(bench.trial([LENIENCE, ...(await keepSoundParts(bench, mended))]).copy);
  } catch (error) {
    if (!isCompileError(error)) throw error;
    compiler.replace({ path, program: `{-# LANGUAGE NoImplicitPrelude #-}\nmodule ${module.name} where` });
    gaps.push({ problem, names: undefined });
  }
}

/** Edits after which a module compiles and exports no guessed type. What they take away is noted among the gaps. */
async function keepSoundParts(bench: Workbench, mended: Set<string>): Promise<TextEdit[]> {
  const { module, gaps } = bench;
  const removed = new Set<Declaration>();
  let edits: TextEdit[] = [];
  for (;;) {
    const recovery = await recoverWithImports(bench, edits, mended);
    const guessed = infer(module, recovery).unsigned.filter(({ doubt }) => doubt);
    const errors = [...ownErrors(recovery.casualties), ...recovery.findings.filter(isError)];
    // Those of later rounds come of our own removals.
    if (edits.length === 0) {
      gaps.unshift(...errors.map((error) => ({ problem: bench.problemOf(error), names: [] })));
    }
    gaps.push(...gapsIn(bench, recovery, guessed));
    const clauses = unique(guessed.flatMap(({ name, clause }) => [clause, ...module.clausesOf(name)]));
    if (clauses.every((clause) => removed.has(clause))) return scaffold(edits, recovery);
    for (const clause of clauses) removed.add(clause);
    // Their users now fail in turn, and so does the export list.
    const removals = clauses.map((clause) => replaceCode(module, clause));
    edits = overlay(overlay(edits, recovery.stubs), removals);
  }
}

/** The names that a recovery takes away, each with the one of the errors so far that explains it. */
function gapsIn({ module, gaps }: Workbench, recovery: Recovery, guessed: Unsigned[]): Gap[] {
  const problems = gaps.map(({ problem }) => problem);
  const gap = (explanation: string, names: string[] | undefined): Gap[] => {
    const problem = problems.find(({ message }) => explanation.endsWith(message)) ?? problems[0];
    return problem ? [{ problem, names }] : [];
  };
  // The first gap with a name explains it, and the header has them all.
  const ordered = [...recovery.casualties.values()].sort((left, right) => right.offset - left.offset);
  return [
    ...guessed.flatMap(({ name, doubt }) => gap(doubt?.message ?? '', [name])),
    ...ordered.flatMap((error) =>
      gap((error.cause ?? error).message, namesLostWith(module, error.declaration)),
    ),
  ];
}

function namesLostWith(module: SourceModule, declaration: Declaration | undefined): string[] | undefined {
  if (declaration?.kind === 'other' || declaration?.kind === 'header') return module.wordsOf(declaration);
  const entry = module.imports.find(({ start }) => start === declaration?.start);
  return entry && module.exports?.modules.includes(entry.qualifier) ? undefined : [];
}

// On save, a binding that is plainly unfinished gets no signature, because its type would only be in the way:
//
//     shorten n s = error "todo"    -- a -> b -> c
//     lexer [] = []                 -- [a] -> [b]

import { closure } from '../collections';
import type { Declaration } from '../syntax/declarations';
import { insertion } from '../syntax/edits';
import type { Draft } from '../typecheck/draft';
import { functionTypeOf, hasFreeResult } from '../types/function-type';
import { parseTypeIfPossible } from '../types/parse';
import { type Type, variablesOf } from '../types/type';
import type { EditSet } from '../verify/edit-set';

const COVERAGE_WARNING = 'incomplete-patterns';

/**
 * Leaves out the drafts whose result can be anything, those that lack clauses, and those that get an open result from
 * either kind. A binding that was `signedBefore` may lack clauses, since one new constructor does that to many.
 */
export async function withoutUnfinished(
  editSet: EditSet,
  drafts: Draft[],
  signedBefore: string[] = [],
): Promise<Draft[]> {
  const typed = (test: (type: Type) => boolean): Draft[] =>
    drafts.filter(({ inferred }) => {
      const type = parseTypeIfPossible(inferred);
      return type !== undefined && test(type);
    });
  const fresh = drafts.filter(({ name }) => !signedBefore.includes(name));
  const open = typed(hasOpenResult);
  const unfinished = closure(
    [...typed(hasFreeResult), ...(await lackingClauses(editSet, fresh))],
    ({ name }) => open.filter(({ declaration }) => editSet.scratch.module.usesOf(declaration).includes(name)),
  );
  return drafts.filter((draft) => !unfinished.has(draft));
}

/** Whether the result has a variable that neither an argument nor a constraint has, as in `[a] -> [b]`. */
function hasOpenResult(type: Type): boolean {
  const parts = functionTypeOf(type);
  const determined = [...parts.constraints, ...parts.arguments].flatMap(variablesOf);
  return variablesOf(parts.result).some((name) => !determined.includes(name));
}

/** Asks GHC's coverage checker. That takes a load of its own, because the checker is too slow to leave on. */
async function lackingClauses(editSet: EditSet, drafts: Draft[]): Promise<Draft[]> {
  if (!drafts.some(({ declaration }) => hasPatternOrGuard(declaration))) return [];
  const diagnostics = await editSet.check([insertion(0, `{-# OPTIONS_GHC -W${COVERAGE_WARNING} #-}\n`)]);
  // A warning about a function's clauses starts at the first one. A warning about a `case` starts later.
  const starts = diagnostics.filter(({ flag }) => flag === COVERAGE_WARNING).map(({ offset }) => offset);
  return drafts.filter(({ kind, offset, declaration }) =>
    starts.includes(kind === 'top-level' ? declaration.start : offset),
  );
}

/** Whether any function in a declaration has a guard, or a parameter that is more than a name. */
function hasPatternOrGuard({ node }: Declaration): boolean {
  if (!node) return true;
  const parameters = node
    .descendantsOfType('function')
    .flatMap((clause) => (clause.childForFieldName('patterns') ?? clause).namedChildren);
  return (
    node.descendantsOfType('guards').length > 0 ||
    parameters.some(({ type }) => type !== 'variable' && type !== 'wildcard')
  );
}

// On save, a binding whose body is still to be written gets no signature, since `a -> b -> c` would only be in the way:
//
//     shorten n s = undefined
//     brief = shorten 5 "hi"

import { closure } from '../collections';
import type { Declaration } from '../syntax/declarations';
import type { SourceModule } from '../syntax/module';
import type { Draft } from '../typecheck/draft';
import { hasFreeResult } from '../types/function-type';
import { parseTypeIfPossible } from '../types/parse';

/** Whether a draft's result can be anything, and an `undefined` in it or in what it uses is why. */
export function isUnwritten(module: SourceModule, { inferred, declaration }: Draft): boolean {
  const type = parseTypeIfPossible(inferred);
  if (!type || !hasFreeResult(type)) return false;
  const withUses = (one: Declaration): Declaration[] =>
    [...one.names, ...module.usesOf(one)].flatMap((name) => module.clausesOf(name));
  return [...closure([declaration], withUses)].some((one) => module.wordsOf(one).includes('undefined'));
}

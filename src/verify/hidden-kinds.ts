import { unique } from '../collections';
import type { Draft } from '../typecheck/draft';
import type { WildcardAnswer } from '../typecheck/wildcard-answers';
import { applicationOf } from '../types/application';
import { WILDCARD } from '../types/match';
import { parseTypeIfPossible } from '../types/parse';
import { printType } from '../types/print';
import { mapChildren, type Type } from '../types/type';
import type { Proposal } from '../wording/proposal';

/**
 * Adds the kind annotations that a signature needs but GHC does not print. For example, `Proxy '[]` may
 * really be `Proxy ('[] :: [Symbol])`.
 *
 * It asks for the kinds by writing `Proxy ('[] :: _)`, and `check` returns what GHC reports for the
 * wildcards. Each call goes on to the next selection of arguments, and returns undefined when none is left.
 */
export async function withHiddenKinds(
  proposal: Proposal,
  check: (probe: Proposal) => Promise<WildcardAnswer[]>,
): Promise<Draft | undefined> {
  const { draft, type, extensions } = proposal;
  if (draft.keepsShape) return undefined;
  for (const [index, isSelected] of SELECTIONS.entries()) {
    if (index < (draft.kindRounds ?? 0)) continue;
    const withWildcards = annotate(type, isSelected, () => WILDCARD);
    if (printType(withWildcards) === printType(type)) continue;
    const answers = await check({
      ...proposal,
      type: withWildcards,
      extensions: unique([...extensions, 'KindSignatures']),
    });
    const kinds = answers.map(({ content }) => parseTypeIfPossible(content.type));
    // A kind that is just a name, such as `Bool` or `Type`, has no hidden argument and needs no annotation.
    const withKinds = annotate(type, isSelected, () => [kinds.shift()].find((kind) => kind?.kind !== 'name'));
    if (printType(withKinds) !== printType(type)) {
      return { ...draft, inferred: printType(withKinds), kindRounds: index + 1 };
    }
  }
  return undefined;
}

/** Which arguments to annotate: first only promoted constructors and `'[]`, then any type constructor. */
const SELECTIONS: ((argument: Type) => boolean)[] = [
  (argument) => {
    const { head } = applicationOf(argument);
    return head.kind === 'name'
      ? head.promoted
      : head.kind === 'brackets' && head.opening === "'[" && head.items.length === 0;
  },
  (argument) => applicationOf(argument).head.kind === 'name',
];

/**
 * Annotates the selected arguments. `nextKind` is called in the order in which the annotations are printed.
 */
function annotate(
  type: Type,
  isSelected: (argument: Type) => boolean,
  nextKind: () => Type | undefined,
): Type {
  const hasArguments = type.kind === 'apply' || (type.kind === 'brackets' && type.opening.startsWith("'"));
  return mapChildren(type, (child) => {
    const inner = annotate(child, isSelected, nextKind);
    const annotation = hasArguments && child !== applicationOf(type).head && isSelected(child) && nextKind();
    return annotation ? { kind: 'annotated', type: inner, annotation } : inner;
  });
}

// Chooses a signature's new type without GHC. The body says what is possible, the uses say what is wanted, and the old
// signature supplies the rest:
//
//     most general   (MonadIO m, MonadReader Env m) => String -> m String
//     used at        m = App
//     old            FilePath -> IO String
//     new            FilePath -> App String

import { groupBy } from '../../../collections';
import { fromFunctionType, functionOf, hasFreeResult } from '../../../types/function-type';
import {
  isWildcard,
  printUnqualified,
  substitute,
  type Substitution,
  variable,
  WILDCARD,
} from '../../../types/match';
import { printType } from '../../../types/print';
import { bodyOf, constraintsOf, withoutOuterForall } from '../../../types/tidy';
import { partsOf, toBeSpelt, transform, type Type, variablesOf } from '../../../types/type';
import { narrowableVariables, narrowType } from '../../uses/agree';
import {
  BLANK_BODY,
  type Body,
  closeContext,
  type OldSignature,
  type PartialSignature,
  partialsOf,
} from '../partial-signatures';
import { takesWildcards } from '../stale-signatures';
import { align, type Alignment, type Clues, withGiven } from './align';
import { admits, agreedOnAll, completed, conflictsIn, GENERAL, isUsed } from './demands';

/** A signature, and what GHC has inferred for its binding. */
export interface Inferred {
  signature: OldSignature;
  moduleName: string;
  general: Type;
  /** The partial signature that gave the general type. */
  probe: PartialSignature;
  /** Whether it compiles as it is, and is only asked about for a caller's sake. */
  isHelper: boolean;
  clues: Clues;
}

export interface Choice {
  partial: PartialSignature;
  /** What it makes of the general type's variables. */
  values: Substitution;
  /** The instances that it takes for granted, such as `Fractional Int`. */
  instances: string[];
}

/** Each may take a load. After so many, the most general type is written. */
const MAX_ALIGNMENTS = 12;
/** Begins the name of a variable that stands in for a wildcard. */
const OPEN = "open'";
const NOTHING_KEPT: Alignment = { ...BLANK_BODY, values: new Map(), cost: Infinity };

/** The types to try, the least change first. Each use maps the general type's variables to what it needs. */
export function choicesFor(inferred: Inferred, uses: Substitution[]): Choice[] {
  const { signature, general, probe, isHelper, clues } = inferred;
  const alignments = isPlaceholder(signature) ? [] : alignmentsOf(inferred, new Map());
  if (!takesWildcards(signature)) return completeChoices(inferred, alignments);

  const kept = alignments[0]?.values ?? new Map<string, Type>();
  const conflicts = conflictsIn(kept, uses);
  const wanted = new Map(
    [...wantedValues(inferred, uses, conflicts)].map(([name, type]) => [
      name,
      completed(type, kept.get(name)),
    ]),
  );
  const given = new Map(conflicts.map((name) => [name, wanted.get(name) ?? GENERAL]));
  const fitting = [...alignments, ...(given.size > 0 ? alignmentsOf(inferred, given) : [])]
    .filter(({ values }) => conflictsIn(values, uses).length === 0)
    .sort((left, right) => left.cost - right.cost);
  const choicesWith = (alignment: Alignment, more: Substitution): Choice[] => {
    const values = new Map(
      [...more, ...alignment.values].map(([name, value]) => [
        name,
        value === GENERAL ? variable(name) : value,
      ]),
    );
    const isDecidedByUses = [...more.keys()].some((name) => given.has(name) || !alignment.values.has(name));
    const body = isDecidedByUses ? withValues(inferred, alignment, values) : alignment;
    const instances = constraintsOf(general).map((one) =>
      printUnqualified(clues.normalise(substitute(one, values))),
    );
    // A binding without parameters is first tried without a context, unless its uses need one.
    const open = constraintsOf(general)
      .flatMap(variablesOf)
      .filter((name) => !wanted.has(name) && (values.get(name) ?? variable(name)).kind === 'variable');
    const needsContext = open.some((name) => isUsed(name, uses));
    // A constant that compiles gets none, unless the alternative is to take a variable out of a caller's type.
    const hasGeneralUse = open.some((name) =>
      uses.some((use) => variablesOf(use.get(name) ?? WILDCARD).length > 0),
    );
    if (needsContext && isHelper && signature.old.arguments.length === 0 && !hasGeneralUse) return [];
    return partialsOf(signature, body)
      .slice(needsContext ? -1 : 0)
      .map((partial) => ({
        partial: { ...partial, isBlank: alignment === NOTHING_KEPT },
        values,
        instances,
      }));
  };

  const best = fitting.slice(0, isHelper || probe.hidesBody ? 1 : MAX_ALIGNMENTS);
  const choices = best.flatMap((alignment) => choicesWith(alignment, wanted));
  // A body that GHC cannot infer a type for may well call itself at another type, which a wildcard rules out.
  if (probe.hidesBody) return choices.flatMap((one) => [one, { ...one, partial: closeContext(one.partial) }]);
  const others = [
    ...(wanted.size > 0 && !isHelper ? choicesWith(NOTHING_KEPT, wanted) : []),
    ...best.slice(0, 1).flatMap((alignment) => choicesWith(alignment, new Map())),
    ...(isHelper ? [] : [{ partial: probe, values: new Map(), instances: [] }]),
  ];
  const distinct = groupBy([...choices, ...others], ({ partial }) => printType(partial.type));
  return [...distinct.values()].map(([first]) => first as Choice);
}

/** Aligns the old type with the general one, in which some variables are given. Each result has all that it fixes. */
function alignmentsOf({ signature, general, clues }: Inferred, given: Substitution): Alignment[] {
  const body = clues.normalise(bodyOf(general));
  return align(signature.old, substitute(general, given), clues).map((alignment) => {
    const fixed = new Map<string, Type>();
    admits(body, bodyOf(clues.normalise(functionOf(alignment))), fixed);
    const values = [...fixed, ...withGiven(alignment.values, given)];
    return { ...alignment, values: new Map(values.filter(([, value]) => !isWildcard(value))) };
  });
}

/** The variables of `a -> b -> c`, the type of an unwritten body, are not worth keeping. */
function isPlaceholder({ old, kind }: OldSignature): boolean {
  const isUnwritten =
    hasFreeResult(fromFunctionType(old)) && old.arguments.every((one) => one.kind === 'variable');
  return isUnwritten || kind === 'alias';
}

/**
 * The types that the uses agree on, for the variables that should take them. A helper becomes general where that needs no
 * constraint, and a variable that the body only passes through stays general unless the old type is in a use's way.
 */
function wantedValues(
  { general, probe, isHelper }: Inferred,
  uses: Substitution[],
  conflicts: string[],
): Substitution {
  const constrained = constraintsOf(general).flatMap(variablesOf);
  const taking =
    isHelper && !probe.hidesBody
      ? conflicts.filter((name) => constrained.includes(name))
      : [...narrowableVariables(general), ...conflicts];
  return new Map([...agreedOnAll(general, uses)].filter(([name]) => taking.includes(name)));
}

/** Writes the parts of the general type in the place of an alignment's wildcards, since GHC would not infer them. */
function withValues(
  { signature, general, moduleName, clues }: Inferred,
  body: Body,
  values: Substitution,
): Body {
  let count = 0;
  const numbered = (type: Type): Type =>
    transform(type, (part) => (isWildcard(part) ? variable(`${OPEN}${count++}`) : part));
  const pattern = { arguments: body.arguments.map(numbered), result: numbered(body.result) };
  const whole = substitute(clues.normalise(bodyOf(general)), values);
  const found = new Map<string, Type>();
  if (!admits(bodyOf(clues.normalise(functionOf(pattern))), whole, found)) found.clear();
  const written = (type: Type): Type =>
    transform(toBeSpelt(type, moduleName), (part) =>
      part.kind === 'variable' && takesWildcards(signature) ? WILDCARD : part,
    );
  const parts = new Map(
    [...found].filter(([name]) => name.startsWith(OPEN)).map(([name, type]) => [name, written(type)]),
  );
  return {
    arguments: pattern.arguments.map((type) => substitute(type, parts)),
    result: substitute(pattern.result, parts),
    sources: body.sources,
  };
}

/** A method must have just the type that its class gives it. So must a pattern synonym that has a context. */
function completeChoices(inferred: Inferred, alignments: Alignment[]): Choice[] {
  const { signature, general, moduleName, clues } = inferred;
  const whole = {
    type: toBeSpelt(clues.normalise(withoutOuterForall(general)), moduleName),
    sources: [],
    isBlank: true,
  };
  const isExact = ({ values }: Alignment): boolean =>
    [...values].every(([name, value]) => printType(value) === name);
  const hasContext = withoutOuterForall(general).kind === 'context';
  const [best] =
    signature.kind === 'method' ? alignments.filter(isExact) : alignments.filter(() => !hasContext);
  const partials = [whole].map((partial): PartialSignature => partial);
  if (best) {
    const body = withValues(inferred, best, best.values);
    const constraints = constraintsOf(narrowType(whole.type, best.values));
    const type = fromFunctionType({ ...body, binders: signature.old.binders, constraints });
    if (!partsOf(type).some(isWildcard)) partials.unshift({ type, sources: body.sources });
  }
  return partials.map((partial) => ({ partial, values: new Map(), instances: [] }));
}

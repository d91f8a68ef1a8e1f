import { keyOf } from '../scope/namespace';
import type { Synonym } from '../scope/synonym-table';
import { chainOperators } from '../types/fixity';
import { fromFunctionType, functionTypeOf } from '../types/function-type';
import { printType } from '../types/print';
import { describesValue, isInResult, type Subterm } from '../types/subterms';
import { namesOf, partsOf, type Type } from '../types/type';
import { foldConstraints } from './constraint-synonyms';
import type { Evidence } from './evidence';
import { bestOf, fold, type Rank, type SynonymUse, usesAt } from './fold';
import { foldQuantified, mayWrite, quantifiedUses } from './quantified-synonyms';
import { ruleFor } from './rules';
import { classOf } from './synonym-classes';

/** Restrictions on how a type may be written. */
export interface Limits {
  /** The names that cannot be written here, or should not be. */
  barred: ReadonlySet<string>;
  /** Set if the user wrote the context and the arrows, so that a synonym replaces them only in special cases. */
  keepsShape: boolean;
}

/** A rank that is worse than that of any rule. */
const LAST_RESORT = 100;

/**
 * Equivalent ways to write a type that GHC printed. The best comes first, and the closest to GHC's own last.
 */
export function candidates(printed: Type, evidence: Evidence, limits: Limits): Type[] {
  const whole: Subterm = { type: evidence.plain, path: '' };
  const chained = (type: Type): Type =>
    chainOperators(type, (operator) => evidence.synonymTable.namespace.fixityOfType(operator));
  const synonyms = usableSynonyms(printed, evidence, limits);
  const constraintSynonyms = evidence.constraintSynonyms.filter(
    ({ name, reach }) => reach !== 'far' && !limits.barred.has(keyOf(name)),
  );
  const hasSynonym = namesOf(printed).some((name) => evidence.synonymTable.synonymNamed(name));
  if (synonyms.length === 0 && constraintSynonyms.length === 0 && !hasSynonym) {
    return distinct([chained(printed), printed]);
  }
  const printedNames = namesOf(printed).map(keyOf);
  const isPrinted = ({ synonym, path }: SynonymUse): boolean =>
    describesValue(path)
      ? evidence.printedAt(path).find((one) => synonyms.includes(one)) === synonym
      : printedNames.includes(keyOf(synonym.name));
  const isWritable = (type: Type): boolean => !namesOf(type).some((name) => limits.barred.has(keyOf(name)));
  // A synonym whose expansion has a barred name may be the only way to write the type at all.
  const isNeeded = ({ synonym }: SynonymUse): boolean => !isWritable(synonym.meaning);
  const asPrinted: Rank = (use) => (isNeeded(use) || isPrinted(use) ? Number(!isPrinted(use)) : undefined);

  const byEvidence: Rank = (use) => {
    const { synonym, path } = use;
    // `String` ranks after any other synonym. It is left out where it needs an import or changes the user's text.
    if (classOf(synonym) === 'standard') {
      if (partsOf(use.place.type).some((part) => evidence.kept.has(part))) return undefined;
      return isPrinted(use) || synonym.reach === 'in-scope' ? LAST_RESORT : undefined;
    }
    if (!describesValue(path) && isPrinted(use)) return 0;
    const rank = ruleAtLinkedPaths(use, synonyms, evidence);
    return rank ?? (isNeeded(use) ? LAST_RESORT : undefined);
  };
  const withinShape: Rank = (use) => {
    if (!limits.keepsShape || !isPartOfShape(use.place)) return byEvidence(use);
    return isPrinted(use) ? 0 : undefined;
  };
  const word = (place: Subterm): Type => fold(place, synonyms, withinShape, evidence.kept);

  const folded = word(whole);
  const withContextFolded = (): Type => {
    const type = whole.type.kind === 'forall' && !whole.type.visible ? whole.type.body : whole.type;
    const uses = quantifiedUses(type, synonyms).filter((use) => mayWrite(use, evidence, limits.keepsShape));
    const use = bestOf(uses, byEvidence);
    const [constraints, body] = type.kind === 'context' ? [type.constraints, type.body] : [[], type];
    if (!use && constraintSynonyms.length === 0) return folded;
    return fromFunctionType({
      binders: functionTypeOf(folded).binders?.filter(({ name }) => !use?.ownVariables.includes(name)),
      constraints: foldConstraints(use?.remaining ?? constraints, constraintSynonyms, evidence, word),
      arguments: [],
      result: use ? foldQuantified(use, word) : word({ type: body, path: '' }),
    });
  };
  const all = [
    chained(withContextFolded()),
    chained(folded),
    isWritable(printed) ? printed : fold(whole, synonyms, asPrinted, evidence.kept),
  ];
  return distinct(all.some(isWritable) ? all.filter(isWritable) : all);
}

function distinct(types: Type[]): Type[] {
  return [...new Map(types.map((type) => [printType(type), type])).values()];
}

/**
 * The synonyms that may be written. One that needs a new import of a module qualifies only if GHC printed it,
 * or if it is in the definition of a barred synonym that GHC printed.
 */
function usableSynonyms(printed: Type, { synonyms, synonymTable }: Evidence, { barred }: Limits): Synonym[] {
  const printedSynonyms = new Set(namesOf(printed).flatMap((name) => synonymTable.synonymNamed(name) ?? []));
  for (const { name, written } of printedSynonyms) {
    for (const inner of barred.has(keyOf(name)) ? namesOf(written) : []) {
      const synonym = synonymTable.synonymNamed(inner);
      if (synonym) printedSynonyms.add(synonym);
    }
  }
  return synonyms.filter(
    (synonym) =>
      !barred.has(keyOf(synonym.name)) && (synonym.reach !== 'far' || printedSynonyms.has(synonym)),
  );
}

/** Whether a subterm is one of the signature's outer arrows, or is made of variables only. */
function isPartOfShape({ type, path }: Subterm): boolean {
  return (type.kind === 'function' && isInResult(path)) || namesOf(type).length === 0;
}

/** The best rule that calls for a synonym at any of the positions that must be spelt alike. */
function ruleAtLinkedPaths(
  { synonym, path, place }: SynonymUse,
  synonyms: Synonym[],
  evidence: Evidence,
): number | undefined {
  const paths = evidence.linkedPaths(path);
  const bestRule = (one: Synonym): number | undefined =>
    paths.flatMap((linked) => ruleFor(one, linked, evidence) ?? []).sort()[0];
  // If one position calls for `Price` and another for `Count`, neither is written, since it would mislead at one.
  const isPlain = (one: Synonym): boolean =>
    paths.length > 1 && classOf(one) === 'plain' && bestRule(one) !== undefined;
  const hasOtherPlainSynonym =
    isPlain(synonym) &&
    usesAt(place, synonyms).some((use) => use.synonym !== synonym && isPlain(use.synonym));
  return hasOtherPlainSynonym ? undefined : bestRule(synonym);
}

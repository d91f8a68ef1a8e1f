import { keyOf } from '../scope/namespace';
import type { Synonym } from '../scope/synonym-table';
import { applyType } from '../types/application';
import { chainOperators } from '../types/fixity';
import { printType } from '../types/print';
import type { Subterm } from '../types/subterms';
import { withConstraints } from '../types/tidy';
import { namesOf, type Type } from '../types/type';
import type { Evidence } from './evidence';
import { bestOf, fold, type Rank, type SynonymUse, usesAt } from './fold';
import { quantifiedUses } from './quantified-synonyms';
import { ruleFor } from './rules';
import { classOf } from './synonym-classes';

/** Restrictions on how a type may be written. */
export interface Limits {
  /** The names that cannot be written here, or should not be. */
  barred: ReadonlySet<string>;
  /** Set if the user wrote the context and the arrows, so that no synonym may replace them. */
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
  if (synonyms.length === 0 && !namesOf(printed).some((name) => evidence.synonymTable.synonymNamed(name))) {
    return distinct([chained(printed), printed]);
  }
  const printedNames = namesOf(printed).map(keyOf);
  const isPrinted = ({ synonym, path }: SynonymUse): boolean =>
    path.includes('?')
      ? printedNames.includes(keyOf(synonym.name))
      : evidence.printedAt(path).find((one) => synonyms.includes(one)) === synonym;
  const isWritable = (type: Type): boolean => !namesOf(type).some((name) => limits.barred.has(keyOf(name)));
  // A synonym whose expansion has a barred name may be the only way to write the type at all.
  const isNeeded = ({ synonym }: SynonymUse): boolean => !isWritable(synonym.meaning);
  const asPrinted: Rank = (use) => (isNeeded(use) || isPrinted(use) ? Number(!isPrinted(use)) : undefined);

  const byEvidence: Rank = (use) => {
    const { synonym, path, place } = use;
    if (limits.keepsShape && isPartOfShape(place)) return isPrinted(use) ? 0 : undefined;
    // `String` is not worth a new import, and it loses to any other synonym, which says more.
    if (classOf(synonym) === 'standard') {
      return isPrinted(use) || synonym.reach === 'in-scope' ? LAST_RESORT : undefined;
    }
    if (path.includes('?') && isPrinted(use)) return 0;
    const rank = ruleAtLinkedPaths(use, synonyms, evidence);
    return rank ?? (isNeeded(use) ? LAST_RESORT : undefined);
  };
  const folded = fold(whole, synonyms, byEvidence);
  const foldedWithContext =
    (!limits.keepsShape && foldWithContext(whole, synonyms, byEvidence, evidence)) || folded;
  const all = [
    chained(foldedWithContext),
    chained(folded),
    isWritable(printed) ? printed : fold(whole, synonyms, asPrinted),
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
  return (type.kind === 'function' && /^a*$/.test(path)) || namesOf(type).length === 0;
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
  // If one place calls for `Price` and another for `Count`, either would mislead at the other's place.
  const isPlain = (one: Synonym): boolean =>
    paths.length > 1 && classOf(one) === 'plain' && bestRule(one) !== undefined;
  const isContested =
    isPlain(synonym) &&
    usesAt(place, synonyms).some((use) => use.synonym !== synonym && isPlain(use.synonym));
  return isContested ? undefined : bestRule(synonym);
}

/**
 * Like `fold`, but with a synonym such as `Lens' s a` that absorbs some constraints. Undefined if none fits.
 */
function foldWithContext(
  whole: Subterm,
  synonyms: Synonym[],
  rank: Rank,
  evidence: Evidence,
): Type | undefined {
  const inside = (place: Subterm): Type => fold(place, synonyms, rank);
  // In `Int -> Lens' s a` the `forall` moves behind an arrow, which is a slightly different type. So that
  // form is written only if the neighbouring signatures use the synonym too.
  const uses = quantifiedUses(whole.type, synonyms).filter(
    ({ before, synonym }) => before.length === 0 || evidence.habitFor(synonym) > 0,
  );
  const best = bestOf(uses, rank);
  if (!best) return undefined;
  const body = best.before.reduceRight<Type>(
    (to, type, index) => ({ kind: 'function', from: inside({ type, path: `${'a'.repeat(index)}p` }), to }),
    applyType(best.synonym.name, best.args.map(inside)),
  );
  return withConstraints(
    best.remaining.map((type) => inside({ type, path: '?' })),
    body,
  );
}

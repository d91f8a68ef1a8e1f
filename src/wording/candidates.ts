import { groupBy, remember } from '../collections';
import { keyOf } from '../scope/namespace';
import type { Synonym } from '../scope/synonym-table';
import { applyType } from '../types/application';
import { chainOperators } from '../types/fixity';
import { printType } from '../types/print';
import { childSubterms, type Subterm, subtermsOf } from '../types/subterms';
import { bodyOf, withConstraints } from '../types/tidy';
import { namesOf, type Type } from '../types/type';
import { absorptions, foldConstraints } from './contexts';
import type { Evidence } from './evidence';
import { bestOf, fold, type SynonymUse, usesAt, type Weigh } from './fold';
import { resemblance } from './names';
import { weigh } from './rules';
import { classOf } from './synonym-classes';

/** What a wording must keep to. */
export interface Limits {
  /** The names that cannot be written here, or should not be. */
  barred: ReadonlySet<string>;
  /** Whether the context and the arrows are the user's own, which no synonym may swallow. */
  keepsShape: boolean;
}

/** Outweighs any evidence, since the alternative may be no signature. */
const HIDES_BARRED_NAME = 100;
/** Outweighs any doubt: one signature spells one thing one way. */
const CHOSEN_ELSEWHERE = 4;

/** The ways to word a type that GHC printed, the best first and GHC's own last. They are all the same type. */
export function candidates(printed: Type, evidence: Evidence, limits: Limits): Type[] {
  const whole: Subterm = { type: evidence.synonymTable.expand(printed), path: '' };
  const synonyms = usableSynonyms(printed, evidence, limits);
  if (synonyms.length === 0 && !namesOf(printed).some((name) => evidence.synonymTable.synonymNamed(name))) {
    return distinct([chainOperators(printed, evidence.fixityOf), printed]);
  }
  const printedNames = namesOf(printed).map(keyOf);
  const isPrinted = ({ synonym, path }: SynonymUse): boolean =>
    path.includes('?')
      ? printedNames.includes(keyOf(synonym.name))
      : evidence.printedAt(path).find((one) => synonyms.includes(one)) === synonym;
  const rescue = ({ synonym }: SynonymUse): number =>
    namesOf(synonym.meaning).some((name) => limits.barred.has(keyOf(name))) ? HIDES_BARRED_NAME : 0;

  const options = subtermsOf(whole).flatMap((place) => usesAt(place, synonyms));
  const fits = groupBy(options, ({ synonym }) => synonym);
  const onItsOwn: Weigh = (use) => {
    const { synonym, path, place } = use;
    if (limits.keepsShape && isPartOfShape(place)) return isPrinted(use) ? 1 : -Infinity;
    if (classOf(synonym) === 'standard' && isPrinted(use)) return Number.EPSILON;
    // Nobody adds an import for the sake of `String`.
    if (classOf(synonym) === 'standard' && synonym.reach !== 'in-scope') return -Infinity;
    if (path.includes('?') && isPrinted(use)) return 1;
    const places = fits.get(synonym) ?? [];
    // In `command = …`, the name is about what it gives.
    const isNamesake =
      bodyOf(whole.type).kind !== 'function' &&
      /^a?$/.test(path) &&
      resemblance(evidence.subject, synonym).isSame;
    // Of several places that fit, the name is about the one that some declaration points to.
    const isSubject =
      places.length <= 1 ||
      isNamesake ||
      evidence.hintsAt(path).some(({ declaredAs }) => declaredAs?.synonyms.includes(synonym));
    const twins = evidence.twinsOf(path);
    const weightOf = (one: Synonym): number =>
      Math.max(...twins.map((twin) => weigh(one, twin, isSubject, evidence)));
    // Where the places of one variable call for two aliases, either would mislead at the other's place.
    const isContested =
      twins.length > 1 &&
      classOf(synonym) === 'alias' &&
      usesAt(place, synonyms).some(
        ({ synonym: other }) => other !== synonym && classOf(other) === 'alias' && weightOf(other) > 0,
      );
    return (isContested ? 0 : weightOf(synonym)) + rescue(use);
  };
  const consistent = consistently(whole, synonyms, onItsOwn);

  const folded = fold(whole, synonyms, consistent);
  const bold = (!limits.keepsShape && foldWithContext(whole, synonyms, consistent, evidence)) || folded;
  const isSayable = (type: Type): boolean => !namesOf(type).some((name) => limits.barred.has(keyOf(name)));
  const plain = isSayable(printed)
    ? printed
    : fold(whole, synonyms, (use) => Number(isPrinted(use)) + rescue(use));
  const all = [...[bold, folded].map((type) => chainOperators(type, evidence.fixityOf)), plain];
  return distinct(all.some(isSayable) ? all.filter(isSayable) : all);
}

function distinct(types: Type[]): Type[] {
  return [...new Map(types.map((type) => [printType(type), type])).values()];
}

/** One that no imported module exports takes a new import, which is only worth it where GHC has led to it. */
function usableSynonyms(printed: Type, { synonyms, synonymTable }: Evidence, { barred }: Limits): Synonym[] {
  const ledTo = new Set(namesOf(printed).flatMap((name) => synonymTable.synonymNamed(name) ?? []));
  for (const { name, written } of ledTo) {
    for (const inner of barred.has(keyOf(name)) ? namesOf(written) : []) {
      const entry = synonymTable.synonymNamed(inner);
      if (entry) ledTo.add(entry);
    }
  }
  return synonyms.filter(
    (synonym) => !barred.has(keyOf(synonym.name)) && (synonym.reach !== 'far' || ledTo.has(synonym)),
  );
}

function isPartOfShape({ type, path }: Subterm): boolean {
  return (type.kind === 'function' && /^a*$/.test(path)) || namesOf(type).length === 0;
}

/** Favours a synonym wherever the very type recurs that it is chosen for. Two aliases are two things, though. */
function consistently(whole: Subterm, synonyms: Synonym[], weighAlone: Weigh): Weigh {
  if (!synonyms.some(namesAShape)) return weighAlone;
  const weights = new Map<string, number>();
  const keyFor = ({ synonym, args }: SynonymUse): string =>
    printType(
      applyType(
        synonym.name,
        args.slice(0, synonym.parameters.length).map(({ type }) => type),
      ),
    );
  const remembered: Weigh = (use) =>
    remember(weights, `${use.place.path} ${keyFor(use)}`, () => weighAlone(use));

  const chosen = new Set<string>();
  const choose = (place: Subterm): void => {
    const best = bestOf(usesAt(place, synonyms), remembered);
    if (best && namesAShape(best.synonym)) chosen.add(keyFor(best));
    (best?.args ?? childSubterms(place)).forEach(choose);
  };
  choose(whole);
  return (use) => remembered(use) + (chosen.has(keyFor(use)) ? CHOSEN_ELSEWHERE : 0);
}

function namesAShape(synonym: Synonym): boolean {
  return ['telling', 'common'].includes(classOf(synonym));
}

/** Like `fold`, with the synonyms that stand for constraints too. Undefined if none can. */
function foldWithContext(
  whole: Subterm,
  synonyms: Synonym[],
  weighOption: Weigh,
  evidence: Evidence,
): Type | undefined {
  const inside = (place: Subterm): Type => fold(place, synonyms, weighOption);
  // After an argument a `forall` makes a type that differs in rare uses, so it takes a precedent.
  const absorbing = absorptions(whole.type, synonyms).filter(
    ({ before, synonym }) => before.length === 0 || evidence.habitInModule(synonym).used > 0,
  );
  const best = bestOf(absorbing, weighOption);
  const wordContext = (constraints: Type[]): Type[] =>
    foldConstraints(
      constraints,
      synonyms.filter((one) => isWelcome(one, evidence)),
      evidence.synonymTable,
    ).map((type) => inside({ type, path: '?' }));
  if (best) {
    const body = best.before.reduceRight<Type>(
      (to, type, index) => ({ kind: 'function', from: inside({ type, path: `${'a'.repeat(index)}p` }), to }),
      applyType(best.synonym.name, best.args.map(inside)),
    );
    return withConstraints(wordContext(best.remaining), body);
  }
  if (whole.type.kind !== 'context' || !synonyms.some((one) => isWelcome(one, evidence))) return undefined;
  return {
    kind: 'context',
    constraints: wordContext(whole.type.constraints),
    body: inside({ type: whole.type.body, path: '' }),
  };
}

/** A package's name for some constraints is its own jargon, until the module takes it up. */
function isWelcome(synonym: Synonym, evidence: Evidence): boolean {
  return (
    synonym.meaning.kind === 'brackets' &&
    synonym.meaning.opening === '(' &&
    (synonym.origin !== 'package' || evidence.habitInModule(synonym).used > 0)
  );
}

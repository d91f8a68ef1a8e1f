import type { Synonym } from '../scope/synonym-table';
import { applicationOf } from '../types/application';
import { type Path, type Subterm, subtermsOf } from '../types/subterms';
import { namesOf } from '../types/type';
import type { Evidence } from './evidence';
import { DERIVED, type FlowHint, LIKE } from './flow/hints';
import { namesakesOf, resemblance } from './names';
import { type UsageCount, writesOut } from './neighbours';
import { classOf, isUbiquitous, specificityOf, type SynonymClass } from './synonym-classes';

/** Each is worth what it must be to outweigh, or to fall short of, what a sort of synonym starts from. */
const WEIGHTS = {
  start: { alias: -3, common: -2.4, telling: 1 },
  /** For each thing that a common meaning fixes: the more, the less likely it is there by chance. */
  size: 0.45,
  origin: { module: 0.3, project: 0.15, package: 0 },
  /** A package's name for an everyday type is seldom meant unless the package is in play. */
  commonFromPackage: -0.3,
  /** Nobody defines a synonym for nothing, so an idle one is for the bindings that lack their signatures. */
  idle: 2,
  needsImport: -0.4,
  /** For a telling one that stands for names which would take new imports, and against one that takes one itself. */
  sparesImport: 2,
  /** The value is declared so: as GHC has it, right where it comes from or goes to, further off, or a value like it is. */
  declared: { printed: 3.5, direct: 4, near: 3.5, like: 1.5 },
  /** The share of that for the synonym that the declared one stands for. */
  underAnother: 0.6,
  /** It is declared otherwise, no further off. */
  denied: { near: -2, like: -1 },
  name: { same: 3.9, suffix: 2, none: 0 },
  namesake: 4.5,
  unfoundedPart: -1.6,
  /** For the synonym that a signature of the very same type has at this place, and against any other. */
  precedent: 1.5,
  habit: { module: 2, project: 0.7 },
};

const MAX_SPECIFICITY = 10;
/** A telling meaning this specific is its own evidence for the aliases in it. */
const UNMISTAKABLE = 4;
/** So many signatures that write `[Char]`, and none `String`, make a habit. */
const CONTRARY_HABIT = 3;

/**
 * How likely it is that the author would write a synonym for the part at a path: above 0, likelier than not.
 * `isSubject` tells that the binding's name, if it says anything of the synonym, is about this part.
 */
export function weigh(synonym: Synonym, path: Path, isSubject: boolean, evidence: Evidence): number {
  const sort = classOf(synonym);
  if (sort === 'standard') {
    const { used, avoided } = evidence.habitInModule(synonym);
    const isShunned =
      (used === 0 && avoided >= CONTRARY_HABIT) || weighPrecedent(synonym, path, evidence) < 0;
    return isShunned ? 0 : Number.EPSILON;
  }

  const hints = evidence.hintsAt(path);
  const declared = weighDeclarations(synonym, evidence.printedAt(path), hints, evidence);
  const named = declared < 0 ? 0 : weighNames(synonym, isSubject, hints, evidence);
  // That most of a module's numbers are ages does not make this one an age.
  const habit =
    sort === 'alias' ? 0 : weighHabits(synonym, evidence) + weighPrecedent(synonym, path, evidence);
  const weight =
    startOf(synonym, sort, evidence) + declared + named + habit + weighParts(synonym, path, evidence);

  // Where nothing is against `type Spec = SpecWith ()`, all that speaks for `SpecWith ()` speaks for it too.
  const { head, args } = applicationOf(synonym.written);
  const wider = evidence.synonymTable.synonymNamed(head);
  if (!wider || weight <= 0 || declared < 0 || evidence.habitInModule(synonym).avoided > 0) return weight;
  // A package tends to offer several degrees of one synonym, and none of them is the obvious one.
  const isOneOfMany =
    synonym.origin === 'package' && synonym.parameters.length > 0 && synonym.meaning.kind !== 'forall';
  if (isOneOfMany) return weight;
  const further = Math.max(args.length - wider.parameters.length, 0);
  return Math.max(
    weight,
    weigh(wider, path + 'f'.repeat(further), isSubject, evidence) + WEIGHTS.origin.module,
  );
}

function startOf(synonym: Synonym, sort: Exclude<SynonymClass, 'standard'>, evidence: Evidence): number {
  const { meaning, origin, reach } = synonym;
  const start =
    WEIGHTS.start[sort] + WEIGHTS.origin[origin] + (reach === 'in-scope' ? 0 : WEIGHTS.needsImport);
  if (sort === 'alias') return start;
  if (sort === 'common') {
    const size = WEIGHTS.size * Math.min(specificityOf(meaning), MAX_SPECIFICITY);
    if (!isUbiquitous(meaning) && evidence.isIdle(synonym)) return start + size + WEIGHTS.idle;
    return start + size + (origin === 'package' ? WEIGHTS.commonFromPackage : 0);
  }
  if (reach === 'far') return start - WEIGHTS.sparesImport;
  return namesOf(meaning).every((name) => evidence.isInScope(name)) ? start : start + WEIGHTS.sparesImport;
}

function weighDeclarations(
  synonym: Synonym,
  printed: Synonym[],
  hints: FlowHint[],
  { synonymTable }: Evidence,
): number {
  const { declared, denied, underAnother } = WEIGHTS;
  const isAlias = classOf(synonym) === 'alias';
  const share = (synonyms: Synonym[] = []): number =>
    synonyms[0] === synonym ? 1 : synonyms.includes(synonym) ? underAnother : 0;
  const strength = (distance: number): number =>
    distance === 0 ? declared.direct : distance < LIKE ? declared.near : declared.like;

  const nearest =
    hints.find(({ declaredAs }) => declaredAs?.synonyms.includes(synonym))?.distance ?? Infinity;
  // GHC passes an alias on to whatever it unifies. If that is seen to be another value, its word adds nothing.
  const isHearsay = isAlias && nearest >= DERIVED && nearest < Infinity;
  const support = Math.max(
    isHearsay ? 0 : declared.printed * share(printed),
    ...hints.map(({ distance, declaredAs }) => strength(distance) * share(declaredAs?.synonyms)),
  );

  const isOwnWord = hints.some(
    ({ declaredAs, distance }) =>
      distance < LIKE && declaredAs?.home === undefined && declaredAs?.synonyms.includes(synonym),
  );
  const denial = hints.find(({ declaredAs, distance, isSource }) => {
    if (!declaredAs || declaredAs.synonyms.includes(synonym)) return false;
    // The module's own word for a value counts for more than a package's.
    const overrules =
      declaredAs.home === undefined && synonym.origin === 'package' && distance < LIKE && !isOwnWord;
    // Where a value goes to declarations that disagree, GHC's choice settles it.
    const isOutvoted = distance > nearest || (distance === nearest && !isSource && printed[0] === synonym);
    // A path may well be given to `putStrLn`, but what `show` makes is no path.
    const isAboutIt =
      declaredAs.home === undefined ||
      declaredAs.home === synonym.name.qualifier ||
      (isAlias && isSource && distance === 0 && !declaredAs.synonyms.some((one) => classOf(one) === 'alias'));
    return (overrules || (isAboutIt && !isOutvoted)) && writesOut(declaredAs.type, synonym, synonymTable);
  });
  const total = support + (denial ? denied[denial.distance < LIKE ? 'near' : 'like'] : 0);
  // What a value is given to may have a wider name for it than it has itself.
  return isAlias ? Math.max(total, 0) : total;
}

function weighNames(synonym: Synonym, isSubject: boolean, hints: FlowHint[], evidence: Evidence): number {
  const variables = hints.flatMap(({ variable = evidence.subject, distance, isSource }) =>
    variable !== evidence.subject && distance < LIKE
      ? { variable, isParameter: distance === 0 && !isSource }
      : [],
  );
  const own = variables.filter(({ isParameter }) => isParameter).map(({ variable }) => variable);
  const { used, avoided } = namesakesOf(own, synonym, evidence);
  if (used > avoided) return WEIGHTS.namesake;
  if (used === 0 && avoided > 0) return WEIGHTS.denied.near;
  if (variables.some(({ variable }) => resemblance(variable, synonym).isWithin)) return WEIGHTS.name.same;

  const { isWithin, rhymes, isSuffix, isShortened } = resemblance(isSubject ? evidence.subject : '', synonym);
  const isAlias = classOf(synonym) === 'alias';
  // `getNode` gives a node, while `nodeCount` does not.
  if (isWithin && (rhymes || !isAlias)) return WEIGHTS.name.same;
  // People shorten only the names that they have at their fingertips.
  const isFamiliar = synonym.origin === 'module' || (synonym.origin === 'project' && !isAlias);
  if (isShortened && isFamiliar) return WEIGHTS.name.same;
  return WEIGHTS.name[isSuffix ? 'suffix' : 'none'];
}

/** `type Table = Parser Code` calls a number a code, which takes evidence as it would outside the synonym. */
function weighParts(synonym: Synonym, path: Path, evidence: Evidence): number {
  const { written, meaning, parameters } = synonym;
  const isUnmistakable = classOf(synonym) === 'telling' && specificityOf(meaning) >= UNMISTAKABLE;
  if (isUnmistakable || parameters.length > 0) return 0;
  const isUnfounded = (part: Subterm): boolean => {
    const alias = part.type === written ? undefined : evidence.synonymTable.synonymNamed(part.type);
    return alias !== undefined && classOf(alias) === 'alias' && weigh(alias, part.path, false, evidence) <= 0;
  };
  return subtermsOf({ type: written, path }).some(isUnfounded) ? WEIGHTS.unfoundedPart : 0;
}

function weighPrecedent(synonym: Synonym, path: Path, evidence: Evidence): number {
  const precedent = evidence.precedentAt(path);
  if (!precedent) return 0;
  const theirs = evidence.synonymTable.synonymNamed(applicationOf(precedent).head);
  if (theirs === synonym) return WEIGHTS.precedent;
  // An alias is about that signature's value, not about its type.
  return theirs && classOf(theirs) === 'alias' ? 0 : -WEIGHTS.precedent;
}

function weighHabits(synonym: Synonym, evidence: Evidence): number {
  const { module, project } = WEIGHTS.habit;
  return (
    module * leaningOf(evidence.habitInModule(synonym)) +
    project * leaningOf(evidence.habitInProject(synonym))
  );
}

/** From -1 to 1, and the nearer to those the more signatures there are to go by. */
function leaningOf({ used, avoided }: UsageCount): number {
  return (used - avoided) / (used + avoided + 1.5);
}

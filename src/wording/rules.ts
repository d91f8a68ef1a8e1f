// Decides whether to write a synonym at one position of a type. This only affects the wording, since the type
// is the same either way.

import type { Synonym } from '../scope/synonym-table';
import { applicationOf } from '../types/application';
import { isInResult, isParameter, type Path, subtermsOf } from '../types/subterms';
import { matchSynonym } from '../types/synonyms';
import { bodyOf } from '../types/tidy';
import { namesOf, parametersAndResult } from '../types/type';
import type { Evidence } from './evidence';
import type { FlowHint } from './flow/hints';
import { containsName, endsInName, endsInShortForm, mayStandFor, sharesSuffix } from './names';
import { preferenceFor, writesOut } from './neighbours';
import { classOf, isScalar } from './synonym-classes';

/** Returns whether to write the synonym, or undefined to leave the decision to the next rule. */
type Rule = (synonym: Synonym, path: Path, evidence: Evidence) => boolean | undefined;

/** The first rule that has an answer decides. Where several synonyms fit, the one with the earliest rule is written. */
const RULES: Rule[] = [
  byParameterNames,
  ifItSparesAnImport,
  byDeclarations,
  byBindingName,
  notIfPlain,
  byHabit,
  ifDistinctive,
];

/** Returns the position of the rule that calls for the synonym, or undefined if it is not to be written. */
export function ruleFor(synonym: Synonym, path: Path, evidence: Evidence): number | undefined {
  for (const [position, rule] of RULES.entries()) {
    const answer = rule(synonym, path, evidence);
    if (answer === false) return undefined;
    if (answer) return Math.min(position, ruleForWider(synonym, path, evidence) ?? position);
  }
  return ruleForWider(synonym, path, evidence);
}

/** Lets a special case share the rule of a wider synonym: given `type Spec = SpecWith ()`, `Spec` has that of `SpecWith`. */
function ruleForWider(synonym: Synonym, path: Path, evidence: Evidence): number | undefined {
  const { head, args } = applicationOf(synonym.written);
  const wider = evidence.synonymTable.synonymNamed(head);
  // A package often has several specialisations of one synonym, such as `GenParser` and `CharParser`, and
  // none of them is the obvious choice.
  if (!wider || (synonym.origin === 'package' && synonym.parameters.length > 0)) return undefined;
  const widerPath = path + 'f'.repeat(Math.max(args.length - wider.parameters.length, 0));
  return ruleFor(wider, widerPath, evidence) ?? ruleForWider(wider, widerPath, evidence);
}

/** Follows the parameter's name. `width` is a `Width`, and so is `w` if the neighbours' `w` parameters are. */
function byParameterNames(synonym: Synonym, path: Path, evidence: Evidence): boolean | undefined {
  const { neighbours, synonymTable, subject } = evidence;
  const variables = evidence
    .hintsAt(path)
    .flatMap(({ variable, isDerived, isInCaller }) => (isDerived || isInCaller ? [] : (variable ?? [])))
    .filter((variable) => variable !== subject && mayStandFor(variable, synonym.name.base));
  const sameNamedParameters = (isParameter(path) ? neighbours : []).flatMap(({ type, parameters }) =>
    parametersAndResult(bodyOf(type)).filter((_, index) => variables.includes(parameters[index] ?? '')),
  );
  const preference = preferenceFor(synonym, sameNamedParameters, synonymTable);
  if (preference !== 0) return preference > 0;
  return variables.some((variable) => containsName(variable, synonym.name.base)) || undefined;
}

/** Prefers the project's `Parser Char` to `Parsec String () Char` if the latter needs a new import. */
function ifItSparesAnImport(synonym: Synonym, _path: Path, { synonymTable }: Evidence): boolean | undefined {
  const isNearby =
    synonym.reach !== 'far' && synonym.origin !== 'package' && classOf(synonym) === 'distinctive';
  if (!isNearby) return undefined;
  return namesOf(synonym.written).some((name) => !synonymTable.namespace.isInScope(name)) || undefined;
}

/**
 * Follows the declared types that the value meets. An argument of `readFile` is a `FilePath`. A value from a
 * field that is declared as `Maybe Int` is written so, even given `type Found = Maybe Int`.
 */
function byDeclarations(synonym: Synonym, path: Path, evidence: Evidence): boolean | undefined {
  const hints = evidence.hintsAt(path);
  const isPlain = classOf(synonym) === 'plain';
  const isPrinted = evidence.printedAt(path).includes(synonym);
  const agrees = ({ declaredAs }: FlowHint): boolean => declaredAs?.synonyms.includes(synonym) ?? false;
  // Spelling the type out only counts against the synonym in this module or in the synonym's own. Other
  // modules may not know it: `putStrLn` takes any string, paths included.
  const writesItOut = ({ declaredAs }: FlowHint): boolean =>
    declaredAs !== undefined &&
    (declaredAs.home === undefined || declaredAs.home === synonym.name.qualifier) &&
    writesOut(declaredAs.type, synonym, evidence.synonymTable);
  // Where the value comes from does count, in any module: the result of `show` is not a `FilePath`.
  const comesWithoutSynonym = ({ declaredAs, isSource, isInCaller }: FlowHint): boolean =>
    isPlain &&
    isSource &&
    !isInCaller &&
    declaredAs !== undefined &&
    !declaredAs.synonyms.some((one) => classOf(one) === 'plain');
  const hasAnotherName = ({ declaredAs }: FlowHint): boolean =>
    isPlain && (declaredAs?.synonyms.some((one) => classOf(one) === 'plain') ?? false);

  // Hints from the binding's own body take priority over those from its callers.
  for (const isInCaller of [false, true]) {
    const direct = hints.filter((hint) => !hint.isDerived && hint.isInCaller === isInCaller);
    const agreeing = direct.filter(agrees);
    const others = direct.filter((hint) => !agrees(hint));
    if (agreeing.length > 0) {
      if (others.some(comesWithoutSynonym) && agreeing.every(({ isSource }) => isSource)) return false;
      return isPrinted || !others.some((hint) => writesItOut(hint) || hasAnotherName(hint));
    }
    if (others.some(writesItOut)) return false;
  }
  // Any hints left that agree are about derived values. `rows ++ more` is still `Rows`, but `"see " <> path`
  // is not a path, even though GHC may print it as one.
  if (hints.some(agrees)) {
    return isPlain && isScalar(synonym) ? (isPrinted && synonym.meaning.kind === 'name') || undefined : true;
  }
  // A package's name for a plain type, such as `IntMap.Key`, is not worth a new import.
  const needsPackageImport = isPlain && synonym.origin === 'package' && synonym.reach !== 'in-scope';
  return (isPrinted && !needsPackageImport) || undefined;
}

/**
 * Follows the binding's name, so that `getNode` returns a `Node`. It gives no answer if the synonym fits several
 * positions, since the name does not say which one it means.
 */
function byBindingName(synonym: Synonym, path: Path, { subject, plain }: Evidence): boolean | undefined {
  const { base } = synonym.name;
  if (path !== '' && isInResult(path) && sharesSuffix(subject, base)) return true;
  const isNamed =
    (classOf(synonym) === 'plain' ? endsInName : containsName)(subject, base) ||
    (synonym.origin !== 'package' && endsInShortForm(subject, base));
  if (!isNamed) return undefined;
  const matches = subtermsOf({ type: plain, path: '' }).filter((place) => matchSynonym(synonym, place));
  return matches.length <= 1 || undefined;
}

/**
 * Refuses a plain synonym that no earlier rule calls for. Even if most `Int`s in a module are an `Age`, this one may
 * not be.
 */
function notIfPlain(synonym: Synonym): boolean | undefined {
  return classOf(synonym) === 'plain' ? false : undefined;
}

/**
 * Follows the neighbouring signatures, except to adopt an imported synonym for a type such as `a -> IO ()`,
 * which fits too often by chance.
 */
function byHabit(synonym: Synonym, _path: Path, evidence: Evidence): boolean | undefined {
  const oftenFitsByChance =
    classOf(synonym) === 'common' && synonym.origin !== 'module' && synonym.parameters.length > 0;
  const habit = evidence.habitFor(synonym);
  return habit === 0 || (habit > 0 && oftenFitsByChance) ? undefined : habit > 0;
}

/** Writes a synonym that is too specific to fit by chance. */
function ifDistinctive(synonym: Synonym): boolean | undefined {
  return classOf(synonym) === 'distinctive' || undefined;
}

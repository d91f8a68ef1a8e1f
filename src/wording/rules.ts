// Whether to write a synonym at one place of a type. Only the wording is at stake: the type is the same either way.

import type { Synonym } from '../scope/synonym-table';
import { applicationOf } from '../types/application';
import { type Path, subtermsOf } from '../types/subterms';
import { matchSynonym } from '../types/synonyms';
import { bodyOf } from '../types/tidy';
import { namesOf, parametersAndResult } from '../types/type';
import type { Evidence } from './evidence';
import type { FlowHint } from './flow/hints';
import { containsName, endsInName, endsInShortForm, mayStandFor, sharesSuffix } from './names';
import { preferenceFor, writesOut } from './neighbours';
import { classOf, isScalar } from './synonym-classes';

/** Says yes or no, or leaves the question to the next rule. */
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

/** The position of the rule that calls for the synonym. Undefined if it is not to be written. */
export function ruleFor(synonym: Synonym, path: Path, evidence: Evidence): number | undefined {
  for (const [position, rule] of RULES.entries()) {
    const answer = rule(synonym, path, evidence);
    if (answer === false) return undefined;
    if (answer) return Math.min(position, ruleForWider(synonym, path, evidence) ?? position);
  }
  return ruleForWider(synonym, path, evidence);
}

/** With `type Spec = SpecWith ()`, whatever calls for `SpecWith ()` calls for `Spec` too. */
function ruleForWider(synonym: Synonym, path: Path, evidence: Evidence): number | undefined {
  const { head, args } = applicationOf(synonym.written);
  const wider = evidence.synonymTable.synonymNamed(head);
  // A package tends to offer several degrees of one synonym, as `GenParser` and `CharParser`, and none is the obvious one.
  if (!wider || (synonym.origin === 'package' && synonym.parameters.length > 0)) return undefined;
  const widerPath = path + 'f'.repeat(Math.max(args.length - wider.parameters.length, 0));
  return ruleFor(wider, widerPath, evidence) ?? ruleForWider(wider, widerPath, evidence);
}

/** A parameter `width` is a `Width`, and `w` is one if the neighbours' parameters of that name are. */
function byParameterNames(synonym: Synonym, path: Path, evidence: Evidence): boolean | undefined {
  const { neighbours, synonymTable, subject } = evidence;
  const variables = evidence
    .hintsAt(path)
    .flatMap(({ variable, isDerived, isInCaller }) => (isDerived || isInCaller ? [] : (variable ?? [])))
    .filter((variable) => variable !== subject && mayStandFor(variable, synonym.name.base));
  const namesakes = (/^a*p$/.test(path) ? neighbours : []).flatMap(({ type, parameters }) =>
    parametersAndResult(bodyOf(type)).filter((_, index) => variables.includes(parameters[index] ?? '')),
  );
  const preference = preferenceFor(synonym, namesakes, synonymTable);
  if (preference !== 0) return preference > 0;
  return variables.some((variable) => containsName(variable, synonym.name.base)) || undefined;
}

/** `Parser Char` is better than `Parsec String () Char` with a new import of Text.Parsec. */
function ifItSparesAnImport(synonym: Synonym, _path: Path, { synonymTable }: Evidence): boolean | undefined {
  const isAtHand =
    synonym.reach !== 'far' && synonym.origin !== 'package' && classOf(synonym) === 'distinctive';
  return (
    (isAtHand && namesOf(synonym.written).some((name) => !synonymTable.namespace.isInScope(name))) ||
    undefined
  );
}

/** What goes to `readFile` is a `FilePath`, and what a field declares as `Maybe Int` is no `Found`. */
function byDeclarations(synonym: Synonym, path: Path, evidence: Evidence): boolean | undefined {
  const hints = evidence.hintsAt(path);
  const isPlain = classOf(synonym) === 'plain';
  const isPrinted = evidence.printedAt(path).includes(synonym);
  const agrees = ({ declaredAs }: FlowHint): boolean => declaredAs?.synonyms.includes(synonym) ?? false;
  // A declaration from elsewhere may not know the synonym: `putStrLn` takes any string, paths included.
  const writesItOut = ({ declaredAs }: FlowHint): boolean =>
    declaredAs !== undefined &&
    (declaredAs.home === undefined || declaredAs.home === synonym.name.qualifier) &&
    writesOut(declaredAs.type, synonym, evidence.synonymTable);
  // But what `show` makes is no path.
  const isMadePlain = ({ declaredAs, isSource, isInCaller }: FlowHint): boolean =>
    isPlain &&
    isSource &&
    !isInCaller &&
    declaredAs !== undefined &&
    !declaredAs.synonyms.some((one) => classOf(one) === 'plain');
  const hasAnotherName = ({ declaredAs }: FlowHint): boolean =>
    isPlain && (declaredAs?.synonyms.some((one) => classOf(one) === 'plain') ?? false);

  // The binding's own body knows best, and its callers come second.
  for (const isInCaller of [false, true]) {
    const direct = hints.filter((hint) => !hint.isDerived && hint.isInCaller === isInCaller);
    const others = direct.filter((hint) => !agrees(hint));
    if (
      others.length < direct.length &&
      others.some(isMadePlain) &&
      direct.every((hint) => hint.isSource || !agrees(hint))
    ) {
      return false;
    }
    if (others.length < direct.length) {
      return isPrinted || !others.some((hint) => writesItOut(hint) || hasAnotherName(hint));
    }
    if (others.some(writesItOut)) return false;
  }
  // GHC passes a synonym on to whatever it unifies. `rows ++ more` is still `Rows`, but `"see " <> path` is no path.
  if (hints.some(agrees)) {
    return isPlain && isScalar(synonym) ? (isPrinted && synonym.meaning.kind === 'name') || undefined : true;
  }
  // A package's name for a plain type, such as `IntMap.Key`, is not worth a new import.
  const isForeign = isPlain && synonym.origin === 'package' && synonym.reach !== 'in-scope';
  return (isPrinted && !isForeign) || undefined;
}

/** `getNode` gives a `Node`. If the synonym fits several places, the name does not say which one it is about. */
function byBindingName(synonym: Synonym, path: Path, { subject, plain }: Evidence): boolean | undefined {
  const { base } = synonym.name;
  if (/^a+$/.test(path) && sharesSuffix(subject, base)) return true;
  const isNamed =
    (classOf(synonym) === 'plain' ? endsInName : containsName)(subject, base) ||
    (synonym.origin !== 'package' && endsInShortForm(subject, base));
  if (!isNamed) return undefined;
  return (
    subtermsOf({ type: plain, path: '' }).filter((place) => matchSynonym(synonym, place)).length <= 1 ||
    undefined
  );
}

/** That most of a module's numbers are ages does not make this one an `Age`. */
function notIfPlain(synonym: Synonym): boolean | undefined {
  return classOf(synonym) === 'plain' ? false : undefined;
}

/** As the neighbouring signatures do. They are no guide to an imported synonym such as `a -> IO ()`, which fits too much. */
function byHabit(synonym: Synonym, _path: Path, evidence: Evidence): boolean | undefined {
  const fitsTooMuch =
    classOf(synonym) === 'common' && synonym.origin !== 'module' && synonym.parameters.length > 0;
  const habit = evidence.habitFor(synonym);
  return habit === 0 || (habit > 0 && fitsTooMuch) ? undefined : habit > 0;
}

function ifDistinctive(synonym: Synonym): boolean | undefined {
  return classOf(synonym) === 'distinctive' || undefined;
}

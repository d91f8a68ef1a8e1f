import { fromApplication, substitute } from './match';
import { parseTypeIfPossible } from './parse';
import { printType } from './print';
import { childSubterms, type Subterm } from './subterms';
import { bodyOf, constraintsOf } from './tidy';
import {
  applied,
  childrenOf,
  mapChildren,
  type Name,
  renameVariables,
  spineOf,
  type Type,
  variablesOf,
} from './type';

/** A type or class, as the head of its declaration has it. */
export interface Definition {
  name: Name;
  parameters: string[];
  /** Set for a synonym. */
  meaning?: Type;
  superclasses?: Type[];
}

export interface SynonymDefinition extends Definition {
  meaning: Type;
}

/** Where a synonym can stand. */
export interface SynonymMatch {
  /** One for each parameter, then those that it is applied to beyond them. */
  args: Subterm[];
  /** The part that it stands for, which lacks those further arguments. */
  path: Subterm['path'];
}

/** Reads `Name a b`, `Super a => Name a b` or `Name a b = meaning`. */
export function parseDefinition(equation: string): Definition | undefined {
  const [left = '', right] = equation.split(/(?<![-!#$%&*+./<=>?@\\^|~:])=(?![-!#$%&*+./<=>?@\\^|~:])/);
  const subject = parseTypeIfPossible(left);
  if (!subject) return undefined;
  const { head, args } = applicationIn(unannotated(bodyOf(subject)));
  const variables = args.filter(({ kind }) => kind !== 'kindArgument').map(unannotated);
  const parameters = variables.flatMap((arg) => (arg.kind === 'variable' ? arg.name : []));
  if (head.kind !== 'name' || parameters.length < variables.length) return undefined;
  const meaning = right === undefined ? undefined : parseTypeIfPossible(right);
  return {
    name: head,
    parameters,
    superclasses: constraintsOf(subject),
    ...(meaning && { meaning: unannotated(meaning) }),
  };
}

/** Like `spineOf`, but an operator between two operands is a head too. */
export function applicationIn(type: Type): { head: Type; args: Type[] } {
  if (type.kind !== 'infix' || type.parts.length !== 3) return spineOf(type);
  const [left, head, right] = type.parts as [Type, Type, Type];
  return { head, args: [left, right] };
}

/** The reverse of `applicationIn`, in the form that GHC prints. */
export function application(head: Type, args: Type[]): Type {
  return args.length === 0 ? head : fromApplication(spineOf(applied(head, args)));
}

/** The synonym's meaning at these arguments, if there are enough of them. */
export function expandSynonym({ parameters, meaning }: SynonymDefinition, args: Type[]): Type | undefined {
  if (args.length < parameters.length) return undefined;
  const taken = args.flatMap(variablesOf);
  const own = variablesOf(meaning).filter((name) => !parameters.includes(name));
  const fresh = (name: string): string =>
    taken.includes(name) || parameters.includes(name) ? fresh(`${name}'`) : name;
  const renames = new Map<string, string>();
  for (const name of own) {
    renames.set(name, fresh(name));
    taken.push(fresh(name));
  }
  const values = new Map(parameters.map((parameter, index) => [parameter, args[index] as Type]));
  const body = substitute(renameVariables(meaning, renames), values);
  return application(body, args.slice(parameters.length));
}

/** How a synonym stands for the type at a place, if it does. Neither may have synonyms left in it. */
export function matchSynonym(
  { parameters, meaning }: Omit<SynonymDefinition, 'name'>,
  place: Subterm,
): SynonymMatch | undefined {
  if (meaning.kind !== place.type.kind && meaning.kind !== 'name') return undefined;
  // `type Parser = ParsecT s u m` also stands for `ParsecT s u m a`.
  const extra = spineOf(place.type).args.length - spineOf(meaning).args.length;
  const isPartial = extra > 0 && spineOf(meaning).head.kind === 'name';
  const [core = place, ...further] = isPartial ? splitArguments(place, extra) : [];
  const bound = new Map<string, Subterm>();
  if (!matches(meaning, core, bound)) return undefined;
  const args = parameters.flatMap((parameter) => bound.get(parameter) ?? []);
  const quantified = [...bound].flatMap(([name, { type }]) =>
    parameters.includes(name) ? [] : variablesOf(type),
  );
  if (args.some(({ type }) => variablesOf(type).some((name) => quantified.includes(name)))) return undefined;
  return args.length === parameters.length ? { args: [...args, ...further], path: core.path } : undefined;
}

/** Whether some choice for a pattern's variables makes it the type at a place. `bound` receives the choice. */
export function matches(pattern: Type, place: Subterm, bound: Map<string, Subterm>): boolean {
  const { type } = place;
  if (pattern.kind === 'variable') {
    const earlier = bound.get(pattern.name);
    if (!earlier) bound.set(pattern.name, place);
    return !earlier || printType(earlier.type) === printType(type);
  }
  if (pattern.kind !== type.kind) return false;
  if (pattern.kind === 'name' && type.kind === 'name') {
    return (
      pattern.base === type.base && pattern.qualifier === type.qualifier && pattern.promoted === type.promoted
    );
  }
  const all = (patterns: readonly Type[], places: Subterm[]): boolean =>
    patterns.length === places.length &&
    patterns.every((one, index) => matches(one, places[index] as Subterm, bound));
  if (pattern.kind === 'apply') {
    return all([pattern.head, ...pattern.args], splitArguments(place, pattern.args.length));
  }
  if (pattern.kind === 'forall' && type.kind === 'forall') {
    const variables = ({ binders }: typeof type): Type[] =>
      binders.map(({ name }) => ({ kind: 'variable', name }));
    const inner = [...variables(type), type.body].map((part) => ({ ...place, type: part }));
    return all([...variables(pattern), pattern.body], inner);
  }
  return shapeOf(pattern) === shapeOf(type) && all(childrenOf(pattern), childSubterms(place));
}

/** An application without its last arguments, followed by those. */
function splitArguments(place: Subterm, count: number): Subterm[] {
  const { head, args } = spineOf(place.type);
  if (args.length < count) return [];
  const rest = { type: applied(head, args.slice(0, -count)), path: place.path + 'f'.repeat(count) };
  return [rest, ...childSubterms(place).slice(-count)];
}

function shapeOf(type: Type): string {
  if (type.kind === 'function') return type.multiplicity ? '%' : '';
  if (type.kind === 'brackets') return type.opening + type.separator;
  return printType(mapChildren(type, () => ({ kind: 'literal', text: '_' })));
}

function unannotated(type: Type): Type {
  return type.kind === 'annotated' ? type.type : type;
}

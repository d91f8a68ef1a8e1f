import { SYMBOL } from '../lexical';
import { applicationOf, applyType } from './application';
import { matchSubterm, substitute } from './match';
import { parseTypeIfPossible } from './parse';
import { splitArguments, type Subterm } from './subterms';
import { bodyOf, constraintsOf } from './tidy';
import { type Name, renameVariables, type Type, variablesOf } from './type';

/** The name and parameters of a type or class, from the head of its declaration. */
export interface Definition {
  name: Name;
  parameters: string[];
  /** For a class, the constraints ahead of its `=>`. */
  superclasses?: Type[];
  /** The right-hand side, if it is a type synonym. */
  meaning?: Type;
}

export interface SynonymDefinition extends Definition {
  meaning: Type;
}

/** How a synonym can replace a subterm. */
export interface SynonymMatch {
  /** The synonym's arguments: one for each parameter, then any extra ones, such as `a` in `Parser a`. */
  args: Subterm[];
  /** The path of the part that the synonym replaces, which excludes the extra arguments. */
  path: Subterm['path'];
}

const EQUALS = new RegExp(`(?<!${SYMBOL})=(?!${SYMBOL})`, 'u');

/** Reads `Name a b`, `Super a => Name a b` or `Name a b = meaning`. */
export function parseDefinition(equation: string): Definition | undefined {
  const [left = '', right] = equation.split(EQUALS);
  const subject = parseTypeIfPossible(left);
  if (!subject) return undefined;
  const { head, args } = applicationOf(unannotated(bodyOf(subject)));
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

/** Expands a synonym, renaming its own variables to avoid capture. Undefined if there are too few arguments. */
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
  return applyType(body, args.slice(parameters.length));
}

/** Matches a synonym's right-hand side against a subterm. The synonyms in both must have been expanded already. */
export function matchSynonym(
  { parameters, meaning }: Omit<SynonymDefinition, 'name'>,
  subterm: Subterm,
): SynonymMatch | undefined {
  if (meaning.kind !== subterm.type.kind && meaning.kind !== 'name') return undefined;
  // `type Parser = ParsecT s u m` also stands for `ParsecT s u m a`.
  const extra = applicationOf(subterm.type).args.length - applicationOf(meaning).args.length;
  const isPartial = extra > 0 && applicationOf(meaning).head.kind === 'name';
  const [core = subterm, ...further] = isPartial ? splitArguments(subterm, extra) : [];
  const bound = new Map<string, Subterm>();
  if (!matchSubterm(meaning, core, bound)) return undefined;
  const args = parameters.flatMap((parameter) => bound.get(parameter) ?? []);
  const quantified = [...bound].flatMap(([name, { type }]) =>
    parameters.includes(name) ? [] : variablesOf(type),
  );
  if (bindsSyntaxConstructor(bound)) return undefined;
  if (args.some(({ type }) => variablesOf(type).some((name) => quantified.includes(name)))) return undefined;
  return args.length === parameters.length ? { args: [...args, ...further], path: core.path } : undefined;
}

/**
 * Whether a match binds a variable to the list, tuple or function constructor. Such a match is accidental: given
 * `type Step m a = m (Maybe a)`, nobody would write `[Maybe a]` as `Step [] a`.
 */
export function bindsSyntaxConstructor(bound: ReadonlyMap<string, Subterm>): boolean {
  return [...bound.values()].some(({ type }) => isSyntaxConstructor(type));
}

/** Whether a type is a partly applied list, tuple or function type, such as `[]`, `(,) a` or `(->) a`. */
function isSyntaxConstructor(type: Type): boolean {
  const { head } = applicationOf(type);
  if (type.kind === 'brackets') return type.opening === '[' && type.items.length === 0;
  return head.kind === 'literal' && head.text.startsWith('(') && type.kind !== 'function';
}

function unannotated(type: Type): Type {
  return type.kind === 'annotated' ? type.type : type;
}

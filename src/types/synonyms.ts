import { SYMBOL } from '../lexical';
import { applicationOf, applyType } from './application';
import { matchSubterm, substitute } from './match';
import { parseTypeIfPossible } from './parse';
import { splitArguments, type Subterm } from './subterms';
import { bodyOf } from './tidy';
import { type Name, renameVariables, type Type, variablesOf } from './type';

/** A type or class, as the head of its declaration has it. */
export interface Definition {
  name: Name;
  parameters: string[];
  /** Set for a synonym. */
  meaning?: Type;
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
  return { name: head, parameters, ...(meaning && { meaning: unannotated(meaning) }) };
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
  return applyType(body, args.slice(parameters.length));
}

/** How a synonym stands for the type at a place, if it does. Neither may have synonyms left in it. */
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
  if (namesSyntax(bound)) return undefined;
  if (args.some(({ type }) => variablesOf(type).some((name) => quantified.includes(name)))) return undefined;
  return args.length === parameters.length ? { args: [...args, ...further], path: core.path } : undefined;
}

/** `type Step m a = m (Maybe a)` is not meant for `[Maybe a]`, nor for a function. */
export function namesSyntax(bound: ReadonlyMap<string, Subterm>): boolean {
  return [...bound.values()].some(({ type }) => isSyntaxConstructor(type));
}

/** `[]`, `(,) a` or `(->) a`, without its last argument. */
function isSyntaxConstructor(type: Type): boolean {
  const { head } = applicationOf(type);
  if (type.kind === 'brackets') return type.opening === '[' && type.items.length === 0;
  return head.kind === 'literal' && head.text.startsWith('(') && type.kind !== 'function';
}

function unannotated(type: Type): Type {
  return type.kind === 'annotated' ? type.type : type;
}

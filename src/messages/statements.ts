import { bareName } from '../read/names';
import type { Finding } from '../slice/workbench';
import { notUnderstood } from './diagnostics';

/** What GHC's messages say about names and types, still as text. */

export interface ReportedType {
  name: string;
  type: string;
  isPattern: boolean;
}

/** Whose a type variable is. */
export type Origin =
  | { kind: 'inferred'; binding: string }
  | { kind: 'signature'; binding: string; type: string }
  | { kind: 'instance' }
  | { kind: 'other' };

export interface ProbedType {
  type: string;
  origins: Map<string, Origin>;
}

export const TOP_LEVEL_FLAGS = ['missing-signatures', 'missing-pattern-synonym-signatures'];
export const LOCAL_FLAG = 'missing-local-signatures';
export const WILDCARD_FLAG = 'partial-type-signatures';
export const RESTRICTION_FLAG = 'monomorphism-restriction';

/**
 * Top-level binding with no type signature: (M.<>) :: Bool -> Bool -> Bool
 * Pattern synonym with no type signature: pattern Single :: forall {a}. a -> [a]
 * • Polymorphic local binding with no type signature: go :: forall {a}. a -> a
 */
export function readMissingSignature({ message }: Finding): ReportedType {
  const [statement = ''] = message.split(/\n(?:•|Suggested fix)/);
  const match = /with no type signature:\s+(pattern\s+(?!::))?(\S+)\s+::\s+([^]+)/.exec(statement);
  if (!match) throw notUnderstood(message);
  const [, pattern, name = '', type = ''] = match;
  return { name: unqualified(name), type, isPattern: pattern !== undefined };
}

/**
 * • Found type wildcard ‘_’ standing for ‘a -> String’
 * • Found extra-constraints wildcard standing for ‘Show a’
 */
export function readWildcard({ message }: Finding): string {
  const type = /standing for\s+‘([^]*?)’(?:\n|$)/.exec(message)?.[1];
  if (type === undefined) throw notUnderstood(message);
  return type;
}

/** Reads the answers to `name :: _` or `name :: _ => _`. */
export function readProbe(name: string, findings: Finding[]): ProbedType | undefined {
  const answers = findings
    .filter(({ flag }) => flag === WILDCARD_FLAG)
    .sort((left, right) => (left.place?.column ?? 0) - (right.place?.column ?? 0));
  const last = answers.at(-1);
  if (!last) return undefined;
  // Each message names its variables afresh, so the whole type is taken from one of them where it is there.
  const whole = [...last.message.matchAll(/the inferred type of\s+(\S+) :: (.*)/g)].find(
    ([, binding = '']) => unqualified(binding) === name,
  )?.[2];
  const type = whole ?? answers.map((answer) => `(${readWildcard(answer)})`).join(' => ');
  return { type, origins: readOrigins(answers) };
}

/** Whose the variables are that the answers to some wildcards mention. */
export function readOrigins(answers: Finding[]): Map<string, Origin> {
  return new Map(answers.flatMap(({ message }) => originsIn(message)));
}

/**
 * Where: ‘a1’ is a rigid type variable bound by
 *          the inferred type of p :: a1 -> ([a], b)
 *          at M.hs:25:5-22
 *        ‘a’, ‘b’ are rigid type variables bound by
 *          the type signature for:
 *            mirror :: forall a b. [a] -> b -> [a]
 *          at M.hs:17:1-33
 */
function originsIn(message: string): [string, Origin][] {
  const where = /Where:([^]*?)(?=\n•|$)/.exec(message)?.[1] ?? '';
  const [, ...pieces] = where.split(/((?:‘\S+’,?\s+)+)(?:is|are) /);
  return pieces.flatMap((piece, index) => {
    if (index % 2 === 1) return [];
    const origin = readOrigin(pieces[index + 1] ?? '');
    return [...piece.matchAll(/‘(\S+)’/g)].map(([, variable = '']): [string, Origin] => [variable, origin]);
  });
}

function readOrigin(text: string): Origin {
  const [, inferred] = /the inferred types? of\s+(\S+)/.exec(text) ?? [];
  if (inferred !== undefined) return { kind: 'inferred', binding: unqualified(inferred) };
  const [, binding, type = ''] = /the type signature for:\s+(\S+) :: (.*)/.exec(text) ?? [];
  if (binding !== undefined) return { kind: 'signature', binding: unqualified(binding), type };
  return { kind: /the (instance|class) declaration/.test(text) ? 'instance' : 'other' };
}

/**
 * Not in scope: data constructor ‘Leaf’
 * • Variable not in scope: size :: Tree -> Int
 */
export function readUnknownName({ message }: Finding): string | undefined {
  const name = /not in scope:\s+(?:[a-z ]+‘)?([^\s’]+)/i.exec(message)?.[1];
  return name === undefined ? undefined : unqualified(name);
}

/**
 * • Non type-variable argument in the constraint: MonadState Int m
 *   (Use FlexibleContexts to permit this)
 * • When checking the inferred type
 *     tick :: forall {m}. MonadState Int m => m ()
 */
export function readLackedExtension(message: string): { name: string; extension: string } | undefined {
  const name = /When checking the inferred type\s+(\S+) ::/.exec(message)?.[1];
  // Neither changes the meaning of code that compiles without it.
  const extension = /FlexibleContexts|RankNTypes/.exec(message)?.[0];
  return name === undefined || extension === undefined ? undefined : { name: unqualified(name), extension };
}

/** GHC qualifies a binding whose name is also imported. */
function unqualified(name: string): string {
  return bareName(name).replace(/^(\p{Lu}[\p{L}\p{N}_']*\.(?=.))+/u, '');
}

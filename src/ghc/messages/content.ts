import { restoreComparisons } from '../../ghc-versions/comparisons';
import { splitQualified } from '../../lexical';
import { bareName } from '../../syntax/names';
import { parseTypeIfPossible } from '../../types/parse';
import { printType } from '../../types/print';

/** Turns the wording of GHC's messages into data, so that nothing outside this folder depends on it. */

export interface ReportedType {
  name: string;
  type: string;
  isPattern: boolean;
}

/** What binds a type variable. */
export type Origin =
  | { kind: 'inferred'; binding: string }
  | { kind: 'signature'; binding: string; type: string }
  | { kind: 'instance' }
  /** Nothing does, and nothing determines it. */
  | { kind: 'ambiguous' }
  | { kind: 'other' };

export interface Wildcard {
  /** The type that the wildcard stands for. */
  type: string;
  /** The full inferred types of the bindings that the message mentions, by name. */
  bindings: Map<string, string>;
  origins: Map<string, Origin>;
}

export type MessageContent =
  | ({ kind: 'missing-signature' } & ReportedType)
  | ({ kind: 'missing-local-signature' } & ReportedType)
  | ({ kind: 'wildcard' } & Wildcard)
  /** The monomorphism restriction applies to a binding. */
  | { kind: 'restriction' }
  | { kind: 'defaulting'; type: string }
  /** A method's signature does not fit the type that its class gives it at this instance. */
  | { kind: 'method-type'; type: string }
  | { kind: 'unknown-name'; name: string; qualifier?: string; isTypeVariable?: boolean }
  /** A type is given more or fewer arguments than it takes. */
  | { kind: 'wrong-arity'; name: string }
  | { kind: 'redundant-constraints'; constraints: string }
  /** `package` has the module, and is installed, but is not among the component's dependencies. */
  | { kind: 'unknown-module'; package?: string }
  /** The type inferred for `name` cannot be written without an extension. */
  | { kind: 'lacks-extension'; name: string; extension: string }
  | { kind: 'unused-import' }
  | { kind: 'ambiguous-type' }
  /** A wildcard or another unknown type would have to be polymorphic. */
  | { kind: 'impredicative' }
  /** If the constraint is an equality, `types` are its two sides. */
  | { kind: 'no-instance'; constraint: string; types?: string[] }
  /** Two types should be equal and are not. */
  | { kind: 'mismatch'; types: string[] }
  | { kind: 'syntax-error' }
  | { kind: 'signature-without-binding' }
  | { kind: 'no-main' }
  /** An internal error of GHC, such as a damaged interface file causes. */
  | { kind: 'panic' }
  /** A warning that should state a type, in words that addsig does not know. */
  | { kind: 'unreadable' }
  | { kind: 'other' };

/** Makes GHC state the types of the local bindings that it generalises. */
export const LOCAL_TYPES_WARNING = '-Wmissing-local-signatures';

export function readContent(message: string, flag: string | undefined): MessageContent {
  switch (flag) {
    case 'missing-signatures':
    case 'missing-pattern-synonym-signatures':
      return readMissingSignature(message, 'missing-signature');
    case 'missing-local-signatures':
      return readMissingSignature(message, 'missing-local-signature');
    case 'partial-type-signatures':
      return readWildcard(message);
    case 'monomorphism-restriction':
      return { kind: 'restriction' };
    case 'redundant-constraints':
      return {
        kind: 'redundant-constraints',
        constraints: /Redundant constraints?:\s+(.*)/.exec(message)?.[1] ?? '',
      };
    case 'unused-imports':
      return { kind: 'unused-import' };
    case 'type-defaults':
      return { kind: 'defaulting', type: readDefault(message) };
    default:
      return readUnknownName(message) ?? readMissingExtension(message) ?? readPlain(message);
  }
}

/**
 * • Defaulting the following constraints to type ‘Integer’
 * • Defaulting the type variable ‘a0’ to type ‘Double’ in the following constraint
 */
function readDefault(message: string): string {
  return /to type\s+‘([^’]*)’/.exec(message)?.[1] ?? '';
}

/**
 * • Expecting one more argument to ‘Tree’
 * • Expected kind ‘* -> *’, but ‘Tree a’ has kind ‘*’
 * • The type synonym ‘Table’ should have 2 arguments, but has been given 1
 */
const WRONG_ARITY =
  /^(?:• )?(?:Expecting \w+ (?:more|fewer) arguments? to\s+‘([^\s’]+)|Expected kind [^]*?but\s+‘([^\s’]+)[^’]*’ has kind|The type synonym ‘(\S+)’ should have)/;

function readPlain(message: string): MessageContent {
  const methodType = /^\s+Class sig:\s+(.+)/m.exec(message)?.[1];
  if (methodType !== undefined) return { kind: 'method-type', type: restoreComparisons(methodType) };
  const [misapplied] = WRONG_ARITY.exec(message)?.slice(1).filter(Boolean) ?? [];
  if (misapplied !== undefined) return { kind: 'wrong-arity', name: misapplied };
  if (/^parse error/i.test(message)) return { kind: 'syntax-error' };
  if (message.includes('Cannot instantiate unification variable')) return { kind: 'impredicative' };
  if (/Ambiguous type variable|The type variables? .* (is|are) ambiguous/.test(message)) {
    return { kind: 'ambiguous-type' };
  }
  const constraint =
    /^(?:• )?(?:No instance for|Could not deduce):?\s*‘?(.*?)’?(?:\s+arising |\s+from the |$)/m.exec(message);
  if (constraint?.index === 0) {
    const [, text = ''] = constraint;
    const types = text.replace(/^\((.*)\)$/, '$1').split(' ~ ');
    return { kind: 'no-instance', constraint: text, ...(types.length === 2 && { types }) };
  }
  const [, left, right] =
    /^(?:• )?Couldn't match (?:expected )?type:?\s+‘(.*?)’\s+with (?:actual type\s+)?‘(.*)’/.exec(message) ??
    [];
  if (left && right) return { kind: 'mismatch', types: [left, right] };
  if (/^Could not (find|load) module/.test(message)) {
    const hidden = /hidden package ‘(.+?)-[\d.]+’/.exec(message)?.[1];
    return { kind: 'unknown-module', ...(hidden !== undefined && { package: hidden }) };
  }
  if (message.includes('lacks an accompanying binding')) return { kind: 'signature-without-binding' };
  if (/^The IO action \S+ is not defined/.test(message)) return { kind: 'no-main' };
  return { kind: /panic!|\.hi\b/.test(message) ? 'panic' : 'other' };
}

/**
 * Top-level binding with no type signature: (M.<>) :: Bool -> Bool -> Bool
 * Pattern synonym with no type signature: pattern Single :: forall {a}. a -> [a]
 * • Polymorphic local binding with no type signature: go :: forall {a}. a -> a
 */
function readMissingSignature(
  message: string,
  kind: 'missing-signature' | 'missing-local-signature',
): MessageContent {
  const [statement = ''] = message.split(/\n(?:•|Suggested fix)/);
  const match = /with no type signature:\s+(pattern\s+(?!::))?(\S+)\s+::\s+([^]+)/.exec(statement);
  if (!match) return { kind: 'unreadable' };
  const [, pattern, name = '', type = ''] = match;
  return { kind, name: unqualified(name), type: restoreComparisons(type), isPattern: pattern !== undefined };
}

/**
 * • Found type wildcard ‘_’ standing for ‘a -> String’
 * • Found extra-constraints wildcard standing for ‘Show a’
 */
function readWildcard(message: string): MessageContent {
  const type = /standing for\s+‘([^]*?)’(?:\n|$)/.exec(message)?.[1];
  if (type === undefined) return { kind: 'unreadable' };
  // Mutually recursive bindings are listed one per line.
  const cited = [...message.matchAll(/the inferred types? of((?:\s+\S+ :: .*)+)/g)]
    .flatMap(([, list = '']) => [...list.matchAll(/(\S+) :: (.*)/g)])
    .reverse();
  const bindings = new Map(
    cited.map(([, name = '', whole = '']) => [unqualified(name), restoreComparisons(whole)]),
  );
  return {
    kind: 'wildcard',
    type: withoutKind(restoreComparisons(type)),
    bindings,
    origins: new Map(originsIn(message)),
  };
}

/** Drops the kind that GHC appends if it is not `Type`, as in `IO :: * -> *` and `Int# :: TYPE 'IntRep`. */
function withoutKind(answer: string): string {
  const type = answer.includes('::') ? parseTypeIfPossible(answer) : undefined;
  return type?.kind === 'annotated' ? printType(type.type) : answer;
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
  if (/^(an )?ambiguous/.test(text)) return { kind: 'ambiguous' };
  const [, inferred] = /the inferred types? of\s+(\S+)/.exec(text) ?? [];
  if (inferred !== undefined) return { kind: 'inferred', binding: unqualified(inferred) };
  const [, binding, type = ''] = /the type signature for:\s+(\S+) :: (.*)/.exec(text) ?? [];
  if (binding !== undefined) return { kind: 'signature', binding: unqualified(binding), type };
  return { kind: /the (instance|class) declaration/.test(text) ? 'instance' : 'other' };
}

/**
 * Not in scope: data constructor ‘Leaf’
 * • Variable not in scope: size :: Tree -> Int
 * Module ‘Lib’ does not export ‘size’
 */
function readUnknownName(message: string): MessageContent | undefined {
  const [, unknown, unexported] =
    /not in scope:\s+(?:[a-z ]*‘)?([^\s’]+)|does not export\s+‘\(?([^\s’()]+)/i.exec(message) ?? [];
  const written = unknown ?? unexported;
  if (written === undefined) return undefined;
  const { base: name, qualifier } = splitQualified(bareName(written));
  const isTypeVariable = /not in scope: type variable/i.test(message);
  return {
    kind: 'unknown-name',
    name,
    ...(qualifier && { qualifier }),
    ...(isTypeVariable && { isTypeVariable }),
  };
}

/**
 * • Non type-variable argument in the constraint: MonadState Int m
 *   (Use FlexibleContexts to permit this)
 * • When checking the inferred type
 *     tick :: forall {m}. MonadState Int m => m ()
 */
function readMissingExtension(message: string): MessageContent | undefined {
  const name = /When checking the inferred type\s+(\S+) ::/.exec(message)?.[1];
  // Of these, only TypeFamilies can break working code, as it implies MonoLocalBinds. The verifier catches
  // that.
  const extension = /FlexibleContexts|RankNTypes|TypeFamilies/.exec(message)?.[0];
  if (name === undefined || extension === undefined) return undefined;
  return { kind: 'lacks-extension', name: unqualified(name), extension };
}

/** GHC qualifies a binding whose name is also imported. */
function unqualified(name: string): string {
  return splitQualified(bareName(name)).base;
}

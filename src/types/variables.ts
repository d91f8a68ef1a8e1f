import { unique } from '../collections';
import { bodyOf } from './tidy';
import { partsOf, renameVariables, spineOf, type Type, variablesOf } from './type';

/** The letters that go with a class, strongest first: a variable that is both monad and functor is `m`. */
const CONVENTIONS = [
  { classes: /^(Monad\w*|PrimMonad)$/, letters: ['m', 'n'] },
  { classes: /^(Foldable1?|Traversable)$/, letters: ['t', 'u'] },
  { classes: /^(Functor|Applicative|Alternative)$/, letters: ['f', 'g', 'h'] },
];
const NOT_ABOUT_A_MONAD = /^MonadTrans/;
const ALPHABET = 'abcdefghijklmnopqrstuvwxyz';

export interface VariableScope {
  /** Variables whose names are already settled, from the name that GHC printed to the one to write. */
  fixed: ReadonlyMap<string, string>;
  /** Names that mean something else around the signature. */
  reserved: readonly string[];
}

const EMPTY_SCOPE: VariableScope = { fixed: new Map(), reserved: [] };

/** Renames variables as a person would: by their class where it has a letter, otherwise `a b c` in order. */
export function conventionalVariables(type: Type, scope: VariableScope = EMPTY_SCOPE): Type {
  const names = new Map(scope.fixed);
  const taken = new Set([...scope.reserved, ...scope.fixed.values()]);
  const assign = (variable: string, name: string | undefined): void => {
    if (names.has(variable) || name === undefined) return;
    names.set(variable, name);
    taken.add(name);
  };

  const variables = unique([...variablesOf(bodyOf(type)), ...variablesOf(type)]);
  const parts = partsOf(type);
  for (const variable of variables) {
    assign(
      variable,
      preferredNames(variable, parts).find((name) => !taken.has(name)),
    );
  }
  for (const variable of variables) assign(variable, firstFreeName(taken));
  return renameVariables(type, names);
}

function preferredNames(variable: string, parts: Type[]): string[] {
  const isVariable = (type: Type | undefined): boolean => type?.kind === 'variable' && type.name === variable;
  const classes = parts
    .flatMap((part) => (part.kind === 'context' ? part.constraints.map(spineOf) : []))
    .flatMap(({ head, args }) => (head.kind === 'name' && isVariable(args.at(-1)) ? [head.base] : []))
    .filter((name) => !NOT_ABOUT_A_MONAD.test(name));
  const convention = CONVENTIONS.find((entry) => classes.some((name) => entry.classes.test(name)));
  if (convention) return convention.letters;

  // GHC takes its names from the declarations that were used, so `m` or `gr` is their author's choice.
  const stem = variable.replace(/[\d']+$/, '');
  const isApplied = parts.some((part) => part.kind === 'apply' && isVariable(part.head));
  if (stem === 'm') return ['m', 'n'];
  if (!isApplied) return [];
  const isTransformer = parts.some((part) => part.kind === 'name' && NOT_ABOUT_A_MONAD.test(part.base));
  const isMeaningful = stem === 't' ? isTransformer : !/^[a-e_]/.test(stem) || stem.length > 1;
  return [...(isMeaningful ? [stem] : []), 'f', 'g', 'h'];
}

function firstFreeName(taken: ReadonlySet<string>): string {
  for (let index = 0; ; index++) {
    const round = Math.floor(index / ALPHABET.length);
    const name = ALPHABET.charAt(index % ALPHABET.length) + (round === 0 ? '' : String(round));
    if (!taken.has(name)) return name;
  }
}

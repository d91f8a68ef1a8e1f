import { unique } from '../collections';
import { applicationOf } from './application';
import { bodyOf } from './tidy';
import { partsOf, renameVariables, type Type, variablesOf } from './type';

/** The letters that go with a class, strongest first: a variable that is both monad and functor is `m`. */
const CONVENTIONS = [
  { classes: /^(Monad\w*|PrimMonad)$/, letters: ['m', 'n'] },
  { classes: /^(Foldable1?|Traversable)$/, letters: ['t', 'u'] },
  { classes: /^(Functor|Applicative|Alternative)$/, letters: ['f', 'g', 'h'] },
];
const TRANSFORMER_CLASS = /^MonadTrans/;
const ALPHABET = 'abcdefghijklmnopqrstuvwxyz';

export interface VariableScope {
  /** Variables whose names are already settled, from the name that GHC printed to the one to write. */
  fixed: ReadonlyMap<string, string>;
  /** Names that mean something else around the signature. */
  reserved: readonly string[];
}

const EMPTY_SCOPE: VariableScope = { fixed: new Map(), reserved: [] };

/** The names that others have for a variable, the best first. */
export interface Precedents {
  /** In the same role in other signatures. */
  neighbours(variable: string): string[];
  /** In the declarations of the types and classes that it is an argument of. */
  declarations(variable: string): string[];
}

const NO_PRECEDENTS: Precedents = { neighbours: () => [], declarations: () => [] };

/** Renames variables as a person would: as others do, by their class where it has a letter, or else `a b c` in order. */
export function conventionalVariables(type: Type, scope = EMPTY_SCOPE, precedents = NO_PRECEDENTS): Type {
  const names = new Map(scope.fixed);
  const taken = new Set([...scope.reserved, ...scope.fixed.values()]);
  const assign = (variable: string, name: string | undefined): void => {
    if (names.has(variable) || name === undefined) return;
    names.set(variable, name);
    taken.add(name);
  };

  const variables = unique([...variablesOf(bodyOf(type)), ...variablesOf(type)]);
  const parts = partsOf(type);
  const preferences: ((variable: string) => string[])[] = [
    (variable) => precedents.neighbours(variable).filter(isDescriptive),
    (variable) => lettersOfClass(variable, parts),
    (variable) => precedents.declarations(variable).filter((name) => isDescriptive(name) && name !== 't'),
    (variable) => lettersOfUse(variable, parts),
  ];
  for (const preferred of preferences) {
    for (const variable of variables) {
      assign(
        variable,
        preferred(variable).find((name) => !taken.has(name)),
      );
    }
  }
  for (const variable of variables) assign(variable, firstFreeName(taken));
  return renameVariables(type, names);
}

/** The first letters only say that a variable is any type at all, and read best in order. */
function isDescriptive(name: string): boolean {
  return !/^([a-d]\d*'*|_.*)$/.test(name);
}

function lettersOfClass(variable: string, parts: Type[]): string[] {
  const isVariable = (type: Type | undefined): boolean => type?.kind === 'variable' && type.name === variable;
  const classes = parts
    .flatMap((part) => (part.kind === 'context' ? part.constraints.map(applicationOf) : []))
    .flatMap(({ head, args }) => (head.kind === 'name' && isVariable(args.at(-1)) ? [head.base] : []))
    .filter((name) => !TRANSFORMER_CLASS.test(name));
  const convention = CONVENTIONS.find((entry) => classes.some((name) => entry.classes.test(name)));
  return convention?.letters ?? [];
}

function lettersOfUse(variable: string, parts: Type[]): string[] {
  // GHC takes its names from the declarations that were used, so `m` or `gr` is their author's choice.
  const stem = variable.replace(/[\d']+$/, '');
  const isApplied = parts.some((part) =>
    part.kind === 'forall'
      ? part.binders.some(({ name, annotation }) => name === variable && annotation?.kind === 'function')
      : part.kind === 'apply' && part.head.kind === 'variable' && part.head.name === variable,
  );
  if (stem === 'm') return ['m', 'n'];
  if (!isApplied) return [];
  const isTransformer = parts.some((part) => part.kind === 'name' && TRANSFORMER_CLASS.test(part.base));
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

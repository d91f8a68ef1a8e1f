import { unique } from '../collections';
import { applicationOf } from './application';
import { bodyOf } from './tidy';
import { partsOf, renameVariables, type Type, variablesOf } from './type';

/** The conventional variable names for some classes. The first match wins, so a monad that is also a functor is `m`. */
const CONVENTIONS = [
  { classes: /^MonadTrans/, letters: ['t', 'u'] },
  { classes: /^(Monad\w*|PrimMonad)$/, letters: ['m', 'n'] },
  { classes: /^Comonad/, letters: ['w', 'v'] },
  { classes: /^(Foldable1?|Traversable)$/, letters: ['t', 'u'] },
  { classes: /^(Functor|Applicative|Alternative)$/, letters: ['f', 'g', 'h'] },
];
const ALPHABET = 'abcdefghijklmnopqrstuvwxyz';

export interface VariableScope {
  /** Variables whose names are already decided, as a map from the name that GHC printed to the name to write. */
  fixed: ReadonlyMap<string, string>;
  /** Names to avoid, because they already mean something else where the signature goes. */
  reserved: readonly string[];
}

const EMPTY_SCOPE: VariableScope = { fixed: new Map(), reserved: [] };

/** The names that existing code uses for a type variable, best first. */
export interface Precedents {
  /** Its names in other signatures, where a variable has the same role. */
  neighbours(variable: string): string[];
  /** The parameter names in the declarations of the types and classes that it is an argument of: `k` for `Map k a`. */
  declarations(variable: string): string[];
}

const NO_PRECEDENTS: Precedents = { neighbours: () => [], declarations: () => [] };

/**
 * Renames type variables as a person would. In order of preference, a name comes from other signatures, from a class
 * convention (`m` for a monad), from a declaration, from how the variable is used, or else from `a`, `b`, `c`.
 */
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

/** Names such as `a` to `d` carry no meaning, so they are not worth copying and are assigned in order instead. */
function isDescriptive(name: string): boolean {
  return !/^([a-d]\d*'*|_.*)$/.test(name);
}

function lettersOfClass(variable: string, parts: Type[]): string[] {
  const isVariable = (type: Type | undefined): boolean => type?.kind === 'variable' && type.name === variable;
  const classes = parts
    .flatMap((part) => (part.kind === 'context' ? part.constraints.map(applicationOf) : []))
    .flatMap(({ head, args }) => (head.kind === 'name' && isVariable(args.at(-1)) ? [head.base] : []));
  const convention = CONVENTIONS.find((entry) => classes.some((name) => entry.classes.test(name)));
  return convention?.letters ?? [];
}

function lettersOfUse(variable: string, parts: Type[]): string[] {
  // GHC names variables after those in the signatures that it instantiated, so `m` or `gr` is a person's choice.
  const stem = variable.replace(/[\d']+$/, '');
  const isApplied = parts.some((part) =>
    part.kind === 'forall'
      ? part.binders.some(({ name, annotation }) => name === variable && annotation?.kind === 'function')
      : part.kind === 'apply' && part.head.kind === 'variable' && part.head.name === variable,
  );
  if (stem === 'm') return ['m', 'n'];
  if (!isApplied) return [];
  // `t` and `w` are what GHC calls a variable that it has made up, or that a wildcard stands for.
  const isMeaningful = !/^[a-etw_]/.test(stem) || stem.length > 1;
  return [...(isMeaningful ? [stem] : []), 'f', 'g', 'h'];
}

function firstFreeName(taken: ReadonlySet<string>): string {
  for (let index = 0; ; index++) {
    const round = Math.floor(index / ALPHABET.length);
    const name = ALPHABET.charAt(index % ALPHABET.length) + (round === 0 ? '' : String(round));
    if (!taken.has(name)) return name;
  }
}

import { remember, unique } from '../../collections';
import { applicationOf, applyType } from '../../types/application';
import { constraintsAbout, functionTypeOf } from '../../types/function-type';
import {
  isWildcard,
  match,
  printUnqualified,
  substitute,
  type Substitution,
  variable,
  WILDCARD,
} from '../../types/match';
import { printType } from '../../types/print';
import { bodyOf, constraintsOf, withConstraints } from '../../types/tidy';
import { partsOf, type Type, variablesOf } from '../../types/type';

/** What a type variable may be narrowed to: any type, only a type without variables, or nothing. */
export type NarrowingLimit = 'any' | 'ground' | 'none';

/** What narrowing must know of the types in a module's scope. */
export interface TypeFacts {
  /** The type without its synonyms. */
  normalise: (type: Type) => Type;
  /** Whether a binding of this type still uses the same instances when a variable is narrowed to `value`. */
  keepsInstances: (type: Type, value: Type) => boolean;
}

/**
 * The type variables that may be narrowed: the constrained ones, and those of an argument or a tuple
 * component that the function ignores. The `a` of an argument `t a` counts as ignored if `t` is constrained
 * and nothing else mentions `a`. Other variables, such as the one in `[a] -> [a]`, stay general.
 */
export function narrowableVariables(type: Type): string[] {
  const body = bodyOf(type);
  const parts = partsOf(body);
  if (parts.some(({ kind }) => kind === 'forall')) return [];
  const constrained = constraintsOf(type).flatMap(variablesOf);
  const inputs = functionTypeOf(body).arguments.flatMap((argument) => {
    const { head, args } = applicationOf(argument);
    const items = partsOf(argument).flatMap((part) =>
      part.kind === 'brackets' && part.opening === '(' ? part.items : [],
    );
    return [...(head.kind === 'variable' && constrained.includes(head.name) ? args : [argument]), ...items];
  });
  const isIgnored = (name: string): boolean => {
    const isIt = (part: Type): boolean => part.kind === 'variable' && part.name === name;
    return parts.filter(isIt).length === 1 && inputs.some(isIt);
  };
  return variablesOf(body).filter((name) => constrained.includes(name) || isIgnored(name));
}

/**
 * The type that all uses agree on for each of some variables. Each use maps the variables to its own types, with a
 * wildcard for any part that it leaves open.
 */
export function agreedValues(
  type: Type,
  uses: Substitution[],
  limit: NarrowingLimit,
  { normalise, keepsInstances }: TypeFacts,
  variables = narrowableVariables(type),
): Substitution {
  const agreed = new Map<string, Type>();
  if (limit === 'none' || uses.length === 0) return agreed;
  const written = (name: string): Type[] => uses.map((use) => use.get(name) ?? variable(name));
  const common = new AntiUnifier(type, (name) => written(name).map(normalise));
  for (const name of variables) {
    const value = common.of(written(name).map(normalise));
    if (!value || value.kind === 'variable' || isWildcard(value) || !keepsInstances(type, value)) continue;
    if (variablesOf(value).length > 0 && (limit === 'ground' || needsInstanceOfValues(type, name))) {
      continue;
    }
    agreed.set(name, withSynonymsOfUses(value, written(name), normalise));
  }
  return agreed;
}

/**
 * Whether narrowing a variable to a type with variables in it is likely to need new constraints. `Show [a]`
 * needs `Show a`, which only GHC can work out. `Foldable (Map k)` and `HasField "x" (Pair a) b` rarely need
 * any.
 */
function needsInstanceOfValues(type: Type, name: string): boolean {
  const isIt = (part: Type): boolean => part.kind === 'variable' && part.name === name;
  const isApplied = partsOf(type).some((part) => part.kind === 'apply' && isIt(part.head));
  return (
    !isApplied &&
    constraintsOf(type).some((one) => applicationOf(one).args.length === 1 && variablesOf(one).includes(name))
  );
}

/**
 * Anti-unifies the types that a variable has at its uses. They may differ only where all of them have a
 * variable, or where they differ exactly as another of the binding's variables does.
 */
class AntiUnifier {
  /** The name of each variable, keyed by the list of types that it has at the uses. */
  private readonly names = new Map<string, string>();
  private readonly taken: Set<string>;

  constructor(type: Type, valuesOf: (name: string) => Type[]) {
    this.taken = new Set(variablesOf(type));
    for (const name of variablesOf(bodyOf(type))) remember(this.names, keyOf(valuesOf(name)), () => name);
  }

  of(all: Type[]): Type | undefined {
    const types = all.filter((type) => !isWildcard(type));
    const [first] = types;
    if (!first) return WILDCARD;
    if (variablesOf(first).length === 0 && unique(types.map((type) => printType(type))).length === 1) {
      return first;
    }
    const applications = types.map(applicationOf);
    const { head, args } = applicationOf(first);
    if (args.length > 0 && applications.every((one) => one.args.length === args.length)) {
      const parts = [head, ...args].map((_, index) =>
        this.of(applications.map((one) => [one.head, ...one.args][index] as Type)),
      );
      const [commonHead, ...commonArgs] = parts.filter((part) => part !== undefined);
      if (commonHead && !parts.includes(undefined)) {
        return applyType(commonHead, commonArgs);
      }
    }
    const isVariable = first.kind === 'variable' && types.every(({ kind }) => kind === 'variable');
    if (isVariable) remember(this.names, keyOf(types), () => this.fresh(first.name));
    const name = this.names.get(keyOf(types));
    return name === undefined ? undefined : variable(name);
  }

  private fresh(like: string): string {
    const stem = like.replace(/[\d']+$/, '');
    let name = stem;
    for (let number = 1; this.taken.has(name); number++) name = `${stem}${number}`;
    this.taken.add(name);
    return name;
  }
}

function keyOf(types: Type[]): string {
  return JSON.stringify(types.map((type) => printType(type)));
}

/** Writes the agreed type with synonyms if all the uses spell it the same way. */
function withSynonymsOfUses(value: Type, written: Type[], normalise: TypeFacts['normalise']): Type {
  const spellings = written.map((type) => {
    const renaming = match(normalise(type), value);
    return renaming && variablesOf(type).every((name) => renaming.has(name))
      ? substitute(type, renaming)
      : value;
  });
  return unique(spellings.map(printUnqualified)).length === 1 ? (spellings[0] ?? value) : value;
}

/** Substitutes the values into a type, and drops the constraints that instances now solve. */
export function narrowType(type: Type, values: Substitution): Type {
  const body = substitute(bodyOf(type), values);
  const isOpen = (constraint: Type): boolean =>
    constraint.kind === 'implicit' ||
    !variablesOf(constraint).some((name) => values.has(name)) ||
    applicationOf(substitute(constraint, values)).args.some(
      (arg) => applicationOf(arg).head.kind === 'variable',
    );
  const open = constraintsOf(type)
    .filter(isOpen)
    .map((constraint) => substitute(constraint, values));
  // In `(MonadState s m, Num s) => m ()`, nothing is left of `s` once `m` is known.
  return withConstraints(constraintsAbout(body, open), body);
}

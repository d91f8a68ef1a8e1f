import { remember, unique } from '../../collections';
import { applicationOf, applyType } from '../../types/application';
import { constraintsAbout, functionTypeOf } from '../../types/function-type';
import { match, printUnqualified, substitute, type Substitution, variable } from '../../types/match';
import { printType } from '../../types/print';
import { bodyOf, constraintsOf, withConstraints } from '../../types/tidy';
import { partsOf, type Type, variablesOf } from '../../types/type';

/** What a variable may become: anything, a type without variables, or nothing. */
export type NarrowingLimit = 'any' | 'ground' | 'none';

/** What narrowing must know of the types in a module's scope. */
export interface TypeFacts {
  /** The type without its synonyms. */
  normalise: (type: Type) => Type;
  /** Whether a binding of some type would use the same instances if one of its variables had this value. */
  keepsInstances: (type: Type, value: Type) => boolean;
}

/**
 * The variables that follow the uses: the constrained ones, and those of ignored arguments and ignored parts of tuples.
 * The `a` of an argument `t a` counts as ignored if `t` is constrained and nothing else mentions `a`.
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

/** What the narrowable variables of a type are at all its uses. A use gives the value of each variable. */
export function agreedValues(
  type: Type,
  uses: Substitution[],
  limit: NarrowingLimit,
  { normalise, keepsInstances }: TypeFacts,
): Substitution {
  const agreed = new Map<string, Type>();
  if (limit === 'none' || uses.length === 0) return agreed;
  const written = (name: string): Type[] => uses.map((use) => use.get(name) ?? variable(name));
  const common = new CommonForm(type, (name) => written(name).map(normalise));
  for (const name of narrowableVariables(type)) {
    const value = common.of(written(name).map(normalise));
    if (!value || value.kind === 'variable' || !keepsInstances(type, value)) continue;
    if (variablesOf(value).length > 0 && (limit === 'ground' || needsInstanceOfValues(type, name))) {
      continue;
    }
    agreed.set(name, spelt(value, written(name), normalise));
  }
  return agreed;
}

/** `Show [a]` would need constraints on `a` that only GHC knows. `Foldable (Map k)` and `HasField "x" (Pair a) b` rarely do. */
function needsInstanceOfValues(type: Type, name: string): boolean {
  const isIt = (part: Type): boolean => part.kind === 'variable' && part.name === name;
  const isApplied = partsOf(type).some((part) => part.kind === 'apply' && isIt(part.head));
  return (
    !isApplied &&
    constraintsOf(type).some((one) => applicationOf(one).args.length === 1 && variablesOf(one).includes(name))
  );
}

/** Finds the one type that some types are instances of, where they differ only as the binding's variables do. */
class CommonForm {
  /** A variable's name, by what it is at each use. */
  private readonly names = new Map<string, string>();
  private readonly taken: Set<string>;

  constructor(type: Type, valuesOf: (name: string) => Type[]) {
    this.taken = new Set(variablesOf(type));
    for (const name of variablesOf(bodyOf(type))) remember(this.names, keyOf(valuesOf(name)), () => name);
  }

  of(types: Type[]): Type | undefined {
    const [first] = types;
    if (!first) return undefined;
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

/** The value with the synonyms of the uses, if they all have the same ones. */
function spelt(value: Type, written: Type[], normalise: TypeFacts['normalise']): Type {
  const spellings = written.map((type) => {
    const renaming = match(normalise(type), value);
    return renaming && variablesOf(type).every((name) => renaming.has(name))
      ? substitute(type, renaming)
      : value;
  });
  return unique(spellings.map(printUnqualified)).length === 1 ? (spellings[0] ?? value) : value;
}

/** The type at these values, without the constraints that instances now answer. */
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

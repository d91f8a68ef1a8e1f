import { substitute, type Substitution, variable } from '../../types/match';
import { printType } from '../../types/print';
import { renameVariables, type Type, variablesOf } from '../../types/type';

/** A binding's general type, and how each of its uses instantiates that type. */
export interface Usage {
  type: Type;
  uses: Use[];
  /** False if it may have uses whose types are not known. */
  hasAllUses: boolean;
}

export interface Use {
  /** The type that each of the binding's variables has at this use. */
  values: Substitution;
  /**
   * For each variable in `values` that belongs to a caller's type, that caller and its name for the variable.
   */
  owners: Map<string, { caller: Usage; name: string }>;
}

/** Callers are solved first, so only mutually recursive bindings take more than one round. */
const MAX_ROUNDS = 50;

/**
 * Gives types to the variables of every binding, callers first, and iterates to a fixed point. `choose` decides for one
 * binding, given the types at which its callers now use it. The result is empty if there is no fixed point.
 */
export function solve(
  usages: Usage[],
  choose: (usage: Usage, uses: Substitution[]) => Substitution,
): Map<Usage, Substitution> {
  const ordered = callersFirst(usages);
  const solution = new Map<Usage, Substitution>();
  for (let round = 0; round < MAX_ROUNDS; round++) {
    let hasChanged = false;
    for (const usage of ordered) {
      const { uses } = usage;
      // Uses in undecided callers are ignored for now, so a recursive group starts from its outside uses.
      const known = uses.flatMap((use) => resolve(use, solution) ?? []);
      if (known.length === 0 && uses.length > 0) continue;
      const values = choose(usage, known);
      hasChanged ||= describe(values) !== describe(solution.get(usage));
      solution.set(usage, values);
    }
    if (hasChanged) continue;
    // The remaining bindings are used only within their own recursive group.
    const undecided = ordered.filter((usage) => !solution.has(usage));
    if (undecided.length === 0) return solution;
    for (const usage of undecided) solution.set(usage, choose(usage, []));
  }
  return new Map();
}

function callersFirst(usages: Usage[]): Usage[] {
  const [seen, ordered] = [new Set<Usage>(), [] as Usage[]];
  const visit = (usage: Usage): void => {
    if (seen.has(usage)) return;
    seen.add(usage);
    for (const { owners } of usage.uses) for (const { caller } of owners.values()) visit(caller);
    ordered.push(usage);
  };
  usages.forEach(visit);
  return ordered;
}

/** A use's types with the callers' narrowing applied. Undefined if a caller is not decided yet. */
function resolve({ values, owners }: Use, solution: Map<Usage, Substitution>): Substitution | undefined {
  const callers = [...owners.values()].map(({ caller }) => caller);
  const narrowed = new Map<string, Type>();
  for (const [printed, { caller, name }] of owners) {
    const decided = solution.get(caller);
    if (!decided) return undefined;
    const value = decided.get(name) ?? variable(name);
    // Primes keep the variables of one caller apart from those of another, and from the use's own.
    const suffix = `''${callers.indexOf(caller)}`;
    narrowed.set(
      printed,
      renameVariables(value, new Map(variablesOf(value).map((one) => [one, one + suffix]))),
    );
  }
  return new Map([...values].map(([name, value]) => [name, substitute(value, narrowed)]));
}

function describe(values: Substitution | undefined): string | undefined {
  return values && JSON.stringify([...values].map(([name, value]) => [name, printType(value)]));
}

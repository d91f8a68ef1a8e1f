import { applicationOf, applyType } from '../../types/application';
import { match, printUnqualified, type Substitution, WILDCARD } from '../../types/match';
import { type Type, variablesOf } from '../../types/type';

/** What is kept of an old type, with wildcards for the rest, and what that makes of the wanted type's variables. */
export interface ReusedType {
  type: Type;
  values: Substitution;
}

/** Keeps as much of one argument or result as fits the type that is wanted there, which has no synonyms. */
export class TypeReuse {
  constructor(private readonly normalise: (type: Type) => Type) {}

  keep(wanted: Type, old: Type, known: Substitution): ReusedType | undefined {
    const intact = this.whole(wanted, old, known);
    if (intact) return intact;
    const shape = this.sameShape(wanted, old, known);
    if (shape && applicationOf(shape.type).args.some((arg) => arg !== WILDCARD)) return shape;
    return this.unwrapped(wanted, old, known) ?? shape ?? this.wrapped(wanted, old, known);
  }

  /** `Maybe Price` becomes `Price`. */
  unwrapped(wanted: Type, old: Type, known: Substitution): ReusedType | undefined {
    return applicationOf(old)
      .args.map((arg) => this.whole(wanted, arg, known))
      .findLast(Boolean);
  }

  private whole(wanted: Type, old: Type, known: Substitution): ReusedType | undefined {
    const values = match(wanted, this.normalise(old), known);
    return values && { type: old, values };
  }

  /** `Map Name Int` becomes `Map Name _`. A tuple that has grown or shrunk keeps its items in their order. */
  private sameShape(wanted: Type, old: Type, known: Substitution): ReusedType | undefined {
    const [outer, inner] = [applicationOf(wanted), applicationOf(old)];
    const isAsLong = outer.args.length > 0 && outer.args.length === inner.args.length;
    const head = isAsLong ? this.whole(outer.head, inner.head, known) : undefined;
    if (!head && !(isTuple(wanted) && isTuple(old))) return undefined;

    let [values, rest] = [head?.values ?? known, inner.args];
    const args = outer.args.map((arg, index) => {
      for (const candidate of head ? inner.args.slice(index, index + 1) : rest) {
        const kept = this.keep(arg, candidate, values);
        if (!kept) continue;
        [values, rest] = [kept.values, rest.slice(rest.indexOf(candidate) + 1)];
        return kept.type;
      }
      return WILDCARD;
    });
    return { type: applyType(head?.type ?? outer.head, args), values };
  }

  /** Where `Maybe a` is wanted, `Price` becomes `_ Price`, and so does `[Price]`. */
  private wrapped(wanted: Type, old: Type, known: Substitution): ReusedType | undefined {
    const { head, args } = applicationOf(wanted);
    const core = applicationOf(old).args.at(-1);
    const places = isTuple(wanted) ? [...args.entries()] : [...args.entries()].reverse();
    // In `m a`, the `m` only stood for some effect, which the wanted type now names.
    const isEffect = core !== undefined && applicationOf(old).head.kind === 'variable';
    for (const attempt of [
      (arg: Type) => (isEffect ? this.whole(arg, core, known) : undefined),
      (arg: Type) => this.whole(arg, old, known),
      (arg: Type) => this.keep(arg, old, known),
      (arg: Type) => core && this.whole(arg, core, known),
    ]) {
      for (const [place, arg] of places) {
        const kept = attempt(arg);
        if (!kept) continue;
        // With no synonym to save and nothing to choose, `String` reads better than `[Char]`.
        const isPlain =
          printUnqualified(kept.type) === printUnqualified(arg) && variablesOf(wanted).length === 0;
        if (isPlain) return { ...kept, type: WILDCARD };
        const needsNoName = head.kind === 'literal' || head.kind === 'brackets';
        const shape = args.map((_, index) => (index === place ? kept.type : WILDCARD));
        return { ...kept, type: applyType(needsNoName ? head : WILDCARD, shape) };
      }
    }
    return undefined;
  }
}

function isTuple(type: Type): boolean {
  return type.kind === 'brackets' && type.opening === '(' && type.items.length > 1;
}

import { groupBy } from '../../../collections';
import { applicationOf, applyType } from '../../../types/application';
import { match, printUnqualified, type Substitution, variable, WILDCARD } from '../../../types/match';
import { printType } from '../../../types/print';
import { mapSubterms, type Subterm, subtermsOf } from '../../../types/subterms';
import { bodyOf } from '../../../types/tidy';
import { type Type, variablesOf } from '../../../types/type';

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
    const shape =
      isTuple(wanted) && isTuple(old) && applicationOf(wanted).args.length !== applicationOf(old).args.length
        ? this.sameItems(wanted, old, known)
        : this.sameConstructor(wanted, old, known);
    if (shape && applicationOf(shape.type).args.some((arg) => arg !== WILDCARD)) return shape;
    return this.unwrapped(wanted, old, known) ?? shape ?? this.inOtherConstructor(wanted, old, known)[0];
  }

  /** The result of `keep`, and then the other ways to keep a part, for when GHC finds an instance missing in that. */
  alternatives(wanted: Type, old: Type, known: Substitution): ReusedType[] {
    const kept = this.keep(wanted, old, known);
    const { head } = applicationOf(wanted);
    const hasSameConstructor =
      head.kind !== 'variable' && match(head, applicationOf(this.normalise(old)).head);
    const all = [
      kept,
      kept?.type === old ? this.unwrapped(wanted, old, known) : undefined,
      ...(head.kind === 'variable' ? this.withOtherParameter(wanted, old, known) : []),
      ...(hasSameConstructor ? [] : this.inOtherConstructor(wanted, old, known)),
    ].filter((one) => one !== undefined);
    return [...groupBy(all, ({ type }) => printType(type)).values()].map(([first]) => first as ReusedType);
  }

  /** `Maybe Price` becomes `Price`. */
  private unwrapped(wanted: Type, old: Type, known: Substitution): ReusedType | undefined {
    return applicationOf(old)
      .args.map((arg) => this.whole(wanted, arg, known))
      .findLast(Boolean);
  }

  private whole(wanted: Type, old: Type, known: Substitution): ReusedType | undefined {
    const values = match(wanted, this.normalise(old), known);
    return values && { type: old, values };
  }

  /** `Map Name Int` becomes `Map Name _`. So does a synonym keep its name: `Parser Char` becomes `Parser _`. */
  private sameConstructor(wanted: Type, old: Type, known: Substitution): ReusedType | undefined {
    const { head, args } = applicationOf(old);
    const expandedWith = (some: Type[]): Type => bodyOf(this.normalise(applyType(head, some)));
    const markers = args.map((_, index) => variable(`argument'${index}`));
    const marked = subtermsOf({ type: expandedWith(markers), path: '' });
    const parts = subtermsOf({ type: wanted, path: '' });
    // For each argument, the parts of the wanted type that stand where it does in the expansion.
    const counterparts = markers.map((marker) =>
      parts.filter(({ path }) =>
        marked.some((one) => one.path === path && printType(one.type) === printType(marker)),
      ),
    );
    const paths = counterparts.flat().map(({ path }) => path);
    const around = (part: Subterm): Type =>
      paths.includes(part.path) ? WILDCARD : mapSubterms(part, around);
    let values =
      paths.length > 0 ? match(around({ type: wanted, path: '' }), expandedWith(args), known) : undefined;
    if (!values) return undefined;

    const kept: Type[] = [];
    for (const [index, arg] of args.entries()) {
      const [counterpart] = counterparts[index] ?? [];
      const reused: ReusedType | undefined = counterpart
        ? this.keep(counterpart.type, arg, values)
        : { type: arg, values };
      values = reused?.values ?? values;
      kept.push(reused?.type ?? WILDCARD);
    }
    return { type: applyType(head, kept), values };
  }

  /** Where any `m ()` with the right instances will do, `State Int ()` becomes `State _ ()`. */
  private withOtherParameter(wanted: Type, old: Type, known: Substitution): ReusedType[] {
    const { head, args } = applicationOf(old);
    const { values } = (head.kind === 'name' && this.rewrapped(wanted, old, known)) || {};
    if (!values) return [];
    return args
      .slice(0, -1)
      .map((_, index) => ({ type: applyType(head, args.with(index, WILDCARD)), values }));
  }

  /** A tuple that has grown or shrunk keeps its items in their order. */
  private sameItems(wanted: Type, old: Type, known: Substitution): ReusedType {
    const { head, args } = applicationOf(wanted);
    let [values, rest] = [known, applicationOf(old).args];
    const items = args.map((arg) => {
      for (const [index, candidate] of rest.entries()) {
        const kept = this.keep(arg, candidate, values);
        if (!kept) continue;
        [values, rest] = [kept.values, rest.slice(index + 1)];
        return kept.type;
      }
      return WILDCARD;
    });
    return { type: applyType(head, items), values };
  }

  /**
   * The likelier way comes first. One constructor usually replaces another, as in `Seq Price` for `[Price]` and in
   * `IO Price` for `Maybe Price`. But an effect goes around data, as in `IO [Price]`, and anything goes
   * around a tuple or a function.
   */
  private inOtherConstructor(wanted: Type, old: Type, known: Substitution): ReusedType[] {
    const both = [this.wrapped(wanted, old, known), this.rewrapped(wanted, old, known)];
    const goesAround =
      (isEffect(wanted) && !isEffect(this.normalise(old))) || isTuple(old) || old.kind === 'function';
    return (goesAround ? both : both.reverse()).filter((one) => one !== undefined);
  }

  /** Where `Maybe a` is wanted, `Price` becomes `_ Price`. */
  private wrapped(wanted: Type, old: Type, known: Substitution): ReusedType | undefined {
    return (
      this.inArgument(wanted, (arg) => this.whole(arg, old, known)) ??
      this.inArgument(wanted, (arg) => this.keep(arg, old, known))
    );
  }

  /**
   * Where `Seq a` is wanted, `[Price]` becomes `_ Price`. Where `HashMap k v` is, both `Map Name Price` and
   * `[(Name, Price)]` become `_ Name Price`.
   */
  private rewrapped(wanted: Type, old: Type, known: Substitution): ReusedType | undefined {
    const { args: own } = applicationOf(old);
    const core = own.at(-1);
    if (!core) return undefined;
    const { head, args } = applicationOf(wanted);
    const contents = own.length === 1 && isTuple(core) ? applicationOf(core).args : own;
    const isAsLong = head.kind === 'name' && args.length > 1 && args.length === contents.length;
    const type = applyType(WILDCARD, contents);
    const values = isAsLong && match(applyType(WILDCARD, args), this.normalise(type), known);
    return values ? { type, values } : this.inArgument(wanted, (arg) => this.whole(arg, core, known));
  }

  /** The wanted type with wildcards, but for the likeliest of its arguments in which something can be kept. */
  private inArgument(wanted: Type, keepIn: (arg: Type) => ReusedType | undefined): ReusedType | undefined {
    const { head, args } = applicationOf(wanted);
    for (const [place, arg] of isTuple(wanted) ? args.entries() : [...args.entries()].reverse()) {
      const kept = keepIn(arg);
      if (!kept) continue;
      // With no synonym to save and nothing to choose, `String` reads better than `[Char]`.
      const isPlain =
        printUnqualified(kept.type) === printUnqualified(arg) && variablesOf(wanted).length === 0;
      if (isPlain) return { ...kept, type: WILDCARD };
      const needsNoName = head.kind === 'literal' || head.kind === 'brackets';
      const shape = args.map((_, index) => (index === place ? kept.type : WILDCARD));
      return { ...kept, type: applyType(needsNoName ? head : WILDCARD, shape) };
    }
    return undefined;
  }
}

/** Whether a type's constructor only says how a value is computed. By convention, a transformer's name ends in T. */
function isEffect(type: Type): boolean {
  const { head } = applicationOf(type);
  return head.kind === 'variable' || (head.kind === 'name' && /^(IO|STM|Maybe|Either|.+T)$/.test(head.base));
}

function isTuple(type: Type): boolean {
  return type.kind === 'brackets' && type.opening === '(' && type.items.length > 1;
}

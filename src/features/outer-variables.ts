import { remember } from '../collections';
import { typeRange, writtenType } from '../edits/signature-parts';
import type { Origin } from '../ghc/messages/content';
import type { SkipCause } from '../request';
import { signatureNode } from '../syntax/declarations';
import { insertion, type TextEdit } from '../syntax/edits';
import { instanceVariables, type LocalBinding } from '../syntax/locals';
import { definedNames, isBinding } from '../syntax/names';
import type { Node } from '../syntax/parse';
import type { Draft } from '../typecheck/draft';
import { parseTypeIfPossible } from '../types/parse';
import { bodyOf } from '../types/tidy';
import { freeVariablesOf, named, quantify, type Type, variablesOf } from '../types/type';
import type { EditSet } from '../verify/edit-set';
import { wholeType } from '../verify/plan';
import type { Proposal } from '../wording/proposal';

/** A binding that encloses a local one. */
interface Enclosing {
  name: string;
  /** Missing if it has no signature. */
  type?: Type;
  /**
   * How to give its signature an explicit `forall`: the draft if addsig is writing that signature, or an edit
   * if the user did. Missing if it has a `forall` already.
   */
  quantifier?: Draft | TextEdit;
}

type OuterReferences = Required<Pick<Draft, 'variables' | 'outerVariables' | 'needsForallOn' | 'extensions'>>;

/**
 * Works out how a local signature can refer to the type variables of the bindings around it. That takes
 * ScopedTypeVariables, and an explicit `forall` on the outer signature:
 *
 *     mirror :: forall a. [a] -> [a]
 *     mirror xs = xs ++ back where { back :: [a]; back = reverse xs }
 */
export class OuterVariables {
  /** The edits that add a `forall` to the user's signatures, by offset, so that several locals share one. */
  private readonly forallEdits = new Map<number, TextEdit>();
  private readonly accepted = new Map<string, Proposal>();

  constructor(private readonly editSet: EditSet) {}

  /** Takes note of the signatures that have been accepted so far. */
  refresh(): void {
    this.accepted.clear();
    for (const proposal of this.editSet.accepted) {
      const { isLocal, name, offset } = proposal.draft;
      this.accepted.set(isLocal ? `${name}@${offset}` : name, proposal);
    }
  }

  /**
   * Finds a name for each outer variable in a local's type. `origins` says where GHC found each one bound.
   */
  resolveFor(local: LocalBinding, origins: Map<string, Origin>): OuterReferences | SkipCause {
    const chain = this.enclosing(local);
    const fixed = new Map<string, string>();
    const needsForallOn = new Set<Draft | TextEdit>();
    for (const [variable, origin] of origins) {
      if (origin.kind === 'instance') {
        fixed.set(variable, variable);
        continue;
      }
      if (origin.kind === 'other' || origin.kind === 'ambiguous') {
        return outerVariableSkip(variable, 'a pattern or an expression, where no signature can name it');
      }
      const owner = chain.find(({ name }) => name === origin.binding);
      // The variable is the local's own, or belongs to a sibling in the same recursive group.
      if (origin.kind === 'inferred' && (origin.binding === local.name || !owner)) continue;
      const name =
        origin.kind === 'signature' && owner?.type && writtenName(variable, origin.type, owner.type);
      if (!owner || !name) {
        return outerVariableSkip(variable, `${origin.binding}, which you must sign first`);
      }
      const patterns = typePatternsOf(owner, local);
      const pattern = patterns.get(name);
      if (pattern === '_') {
        return outerVariableSkip(variable, `${owner.name}, whose pattern for it has no name`);
      }
      fixed.set(variable, pattern ?? name);
      if (owner.quantifier && pattern === undefined) needsForallOn.add(owner.quantifier);
    }

    const reserved = chain.flatMap((one) => [
      ...(one.type ? variablesOf(one.type) : []),
      ...typePatternsOf(one, local).values(),
    ]);
    const extensions =
      fixed.size > 0 && !this.editSet.scratch.hasExtension('ScopedTypeVariables')
        ? ['ScopedTypeVariables']
        : [];
    return {
      variables: { fixed, reserved },
      outerVariables: [...fixed.values()],
      needsForallOn: [...needsForallOn],
      extensions,
    };
  }

  /** The variables that a local's signature can already name. */
  scopedAround(local: LocalBinding): string[] {
    return this.editSet.scratch.hasExtension('ScopedTypeVariables') ? scopedBy(this.enclosing(local)) : [];
  }

  /** The bindings around a local one, the innermost first. */
  private enclosing(local: LocalBinding): Enclosing[] {
    const { module } = this.editSet.scratch;
    const { parent, declaration } = local;
    if (parent) {
      const outer = this.enclosing(parent);
      // A class's signature does not scope over its default method.
      const written = parent.depth > 0 || declaration.kind === 'instance' ? parent.signature : undefined;
      return [
        this.describe(parent.name, this.accepted.get(`${parent.name}@${parent.start}`), written, outer),
        ...outer,
      ];
    }
    if (declaration.kind !== 'binding') {
      return [{ name: '', type: quantify(instanceVariables(declaration), named('Instance')) }];
    }
    return declaration.names.map((name) => {
      const signatures = module.signaturesOf(name);
      const nearest = signatures.findLast(({ start }) => start < local.start) ?? signatures[0];
      return this.describe(name, this.accepted.get(name), nearest && signatureNode(nearest), []);
    });
  }

  private describe(
    name: string,
    proposal: Proposal | undefined,
    written: Node | undefined,
    outer: Enclosing[],
  ): Enclosing {
    if (proposal) {
      return {
        name,
        type: wholeType(proposal),
        ...(proposal.type.kind !== 'forall' && { quantifier: proposal.draft }),
      };
    }
    if (!written) return { name };
    const { scratch, writer } = this.editSet;
    const range = typeRange(scratch.module, written);
    const type = writtenType(scratch.module, written);
    if (!type || type.kind === 'forall') return { name, type };
    const scoped = scopedBy(outer);
    const own = freeVariablesOf(type).filter((variable) => !scoped.includes(variable));
    const edit = (): TextEdit => insertion(range.start, `${writer.style.symbols.forall}${own.join(' ')}. `);
    return { name, type, quantifier: remember(this.forallEdits, range.start, edit) };
  }
}

/**
 * The names that the clause around a local binding has for its signature's variables. With
 * `pairUp :: forall a -> a -> [a]` and `pairUp t x = …`, the body calls `a` by the name `t`. So does `f @t x = …`.
 */
function typePatternsOf({ name, type }: Enclosing, local: LocalBinding): Map<string, string> {
  let clause = local.node.parent;
  while (clause && !(isBinding(clause) && definedNames(clause).includes(name))) clause = clause.parent;
  const patterns = clause?.childForFieldName('patterns')?.namedChildren ?? [];
  const names = new Map<string, string>();
  for (let rest = type; rest;) {
    if (rest.kind === 'forall') {
      for (const binder of rest.binders) {
        const pattern = rest.visible || patterns[0]?.type === 'type_binder' ? patterns.shift() : undefined;
        const variable = pattern?.childForFieldName('type') ?? pattern;
        if (variable) names.set(binder.name, variable.type === 'variable' ? variable.text : '_');
      }
    }
    if (rest.kind === 'function') patterns.shift();
    rest = rest.kind === 'function' ? rest.to : 'body' in rest ? rest.body : undefined;
  }
  return names;
}

function scopedBy(bindings: Enclosing[]): string[] {
  return bindings.flatMap(({ type }) => (type?.kind === 'forall' ? variablesOf(type) : []));
}

/**
 * The name that the written signature has for a variable. GHC may print `a` as `a1`, so the variables of the
 * printed and the written signature are paired by position.
 */
function writtenName(variable: string, printed: string, written: Type): string | undefined {
  const type = parseTypeIfPossible(printed);
  const printedVariables = type ? variablesOf(bodyOf(type)) : [];
  const writtenVariables = variablesOf(bodyOf(written));
  if (printedVariables.length === writtenVariables.length && printedVariables.includes(variable)) {
    return writtenVariables[printedVariables.indexOf(variable)];
  }
  return variablesOf(written).find((name) => name === variable);
}

function outerVariableSkip(variable: string, owner: string): SkipCause {
  return { reason: 'outer-variable', message: `its type mentions the variable ${variable} of ${owner}` };
}

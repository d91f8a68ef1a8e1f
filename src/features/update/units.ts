import { closure, remember, unique } from '../../collections';
import type { Declaration } from '../../syntax/declarations';
import { contains } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import { signaturesOf, type StaleSignature } from './stale-signatures';

/**
 * A top-level binding with all its clauses and signatures, or an instance. An update searches for each unit's types
 * together. Any other declaration becomes a unit when a change breaks it.
 */
export interface Unit {
  names: string[];
  clauses: Declaration[];
  /** The outer ones first. */
  signatures: StaleSignature[];
}

/** The units of a module, and which of them use which. It reads only those that it is asked about. */
export class Units {
  private readonly byFirstClause = new Map<Declaration, Unit>();
  private readonly reached = new Map<Unit, Set<Unit>>();

  /** On a slice, the bodies that it leaves out use nothing. */
  constructor(
    private readonly module: SourceModule,
    private readonly keeps: (clause: Declaration) => boolean = () => true,
  ) {}

  /** The units that a declaration is part of. A signature may be shared by several, and a type belongs to none. */
  at(declaration: Declaration | undefined): Unit[] {
    if (declaration?.node?.type.endsWith('instance')) return [this.unitOf([declaration])];
    const isCode = declaration?.kind === 'binding' || declaration?.kind === 'signature';
    return isCode ? unique(declaration.names.flatMap((name) => this.named(name))) : [];
  }

  /**
   * Like `at`, but also for code that has no signature to update: a class with default methods, a foreign export, a
   * splice or a pragma such as RULES.
   */
  usersAt(declaration: Declaration | undefined): Unit[] {
    return declaration && isOtherCode(declaration) ? [this.unitOf([declaration])] : this.at(declaration);
  }

  named(name: string): Unit[] {
    const clauses = this.module.clausesOf(name);
    return clauses.length > 0 ? [this.unitOf(clauses)] : [];
  }

  /** What a unit uses, directly or not. It is among those itself only if it is recursive. */
  calleesOf(unit: Unit): Set<Unit> {
    const direct = (one: Unit): Unit[] => this.usesOf(one).flatMap((name) => this.named(name));
    return remember(this.reached, unit, () => closure(direct(unit), direct));
  }

  /** What uses any of these units, directly or not. */
  callersOf(units: Unit[]): Set<Unit> {
    const direct = ({ names }: Unit): Unit[] =>
      this.module.mentions
        .usersOf(names)
        .flatMap((user) => this.at(user))
        .filter((user) => this.usesOf(user).some((name) => names.includes(name)));
    return closure(units.flatMap(direct), direct);
  }

  /** Whether an offset lies in a unit's clauses or in its top-level signatures. */
  holds({ names, clauses }: Unit, offset: number): boolean {
    return [...clauses, ...names.flatMap((name) => this.module.signaturesOf(name))].some((one) =>
      contains(one, offset),
    );
  }

  private usesOf({ clauses }: Unit): string[] {
    const { module } = this;
    // tree-sitter finds no uses in a pragma or a foreign export.
    return clauses
      .filter(this.keeps)
      .flatMap((clause) => (isOtherCode(clause) ? module.wordsOf(clause) : module.usesOf(clause)));
  }

  private unitOf(clauses: Declaration[]): Unit {
    const [first] = clauses as [Declaration];
    return remember(this.byFirstClause, first, () => ({
      names: first.kind === 'pragma' ? [] : first.names,
      clauses,
      signatures: first.kind === 'pragma' ? [] : signaturesOf(this.module, clauses),
    }));
  }
}

function isOtherCode({ kind }: Declaration): boolean {
  return kind === 'other' || kind === 'pragma';
}

/** A unit's top-level signatures, or its head if it is an instance. */
export function outerSignatures({ signatures }: Unit): StaleSignature[] {
  return signatures.filter(({ kind }) => kind !== 'local');
}

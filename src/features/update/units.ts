import { closure, remember, unique } from '../../collections';
import { splitQualified } from '../../lexical';
import type { Declaration } from '../../syntax/declarations';
import { contains } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { ModuleSummary } from '../../syntax/summary';
import type { ProjectModules } from '../../typecheck/project-modules';
import { Visibility } from '../uses/visibility';
import { bindingBelow, signaturesOf, type StaleSignature } from './stale-signatures';

/**
 * A top-level binding with all its clauses and signatures, or any other declaration. An update searches for each unit's
 * types together.
 */
export interface Unit {
  module: SourceModule;
  names: string[];
  clauses: Declaration[];
  /** The outer ones first. */
  signatures: StaleSignature[];
}

export type ModuleTest = (module: SourceModule) => boolean;

/** The units of a project, and which of them use which. It reads only those that it is asked about. */
export class Units {
  readonly visibility: Visibility;
  private readonly byFirstClause = new Map<Declaration, Unit>();
  private readonly users = new Map<Unit, Unit[]>();

  constructor(private readonly project: ProjectModules) {
    this.visibility = new Visibility(project);
  }

  /** The units that a declaration is part of. A signature may be shared by several. */
  at(module: SourceModule, declaration: Declaration | undefined): Unit[] {
    if (!declaration) return [];
    const { kind, names } = bindingBelow(module, declaration) ?? declaration;
    const named =
      kind === 'binding' || kind === 'signature' ? names.flatMap((one) => this.named(module, one)) : [];
    return named.length > 0 ? unique(named) : [this.unitOf(module, [declaration])];
  }

  of({ module, declaration }: StaleSignature): Unit {
    return this.at(module, declaration)[0] as Unit;
  }

  named(module: SourceModule, name: string): Unit[] {
    const clauses = module.clausesOf(name);
    return clauses.length > 0 ? [this.unitOf(module, clauses)] : [];
  }

  /** The units that name this one, in any module. */
  usersOf(unit: Unit): Unit[] {
    const usersOfName = (name: string): Unit[] =>
      this.visibility.of(unit.module, name).flatMap((module) =>
        mentioning(module, name)
          .filter((declaration) => this.refersTo(module, declaration, unit.module, name))
          .flatMap((declaration) => this.at(module, declaration)),
      );
    return remember(this.users, unit, () => unique(unit.names.flatMap(usersOfName)));
  }

  /** What uses any of these units, directly or not, as far as the way leads through modules that pass the test. */
  callersOf(units: Unit[], isWithin: ModuleTest): Set<Unit> {
    const direct = (unit: Unit): Unit[] => this.usersOf(unit).filter(({ module }) => isWithin(module));
    return closure(units.flatMap(direct), direct);
  }

  /** The units that would see a new type of this one: its users, and those of any user without a signature. */
  affectedBy(unit: Unit): Set<Unit> {
    return closure(this.usersOf(unit), (user) => (isUnsigned(user) ? this.usersOf(user) : []));
  }

  /** The bindings of its own module that a unit uses, directly or not. On a slice, a body that was cut uses nothing. */
  calleesOf(unit: Unit): Set<Unit> {
    const direct = ({ module, clauses }: Unit): Unit[] =>
      clauses
        .filter((clause) => this.project.home.keeps(clause))
        .flatMap((clause) => module.usesOf(clause))
        .flatMap((name) => this.named(module, name));
    return closure(direct(unit), direct);
  }

  /** The bindings in the project's other modules that a unit uses, as far as they pass a test. */
  importedBy({ module, clauses }: Unit, isWanted: (name: string, home: ModuleSummary) => boolean): Unit[] {
    const { project } = this;
    const used = clauses.flatMap((clause) => module.usesOf(clause)).map((name) => splitQualified(name).base);
    const imports = project.importsOf(module);
    return unique(used).flatMap((name) =>
      imports
        .filter((imported) => isWanted(name, imported) && project.mayDefine(imported.path, name))
        .map((imported) => project.read(imported))
        .filter((home) => clauses.some((clause) => this.refersTo(module, clause, home, name)))
        .flatMap((home) => this.named(home, name)),
    );
  }

  /** It goes by scope in a binding, and by word elsewhere, since tree-sitter finds no uses in a pragma or an export. */
  private refersTo(user: SourceModule, declaration: Declaration, home: SourceModule, name: string): boolean {
    if (declaration.kind !== 'binding') return user.wordsOf(declaration).includes(name);
    return user
      .usesOf(declaration)
      .map(splitQualified)
      .some(({ qualifier, base }) => base === name && this.visibility.canMean(user, qualifier, home, name));
  }

  private unitOf(module: SourceModule, clauses: Declaration[]): Unit {
    const [first] = clauses as [Declaration];
    return remember(this.byFirstClause, first, () => ({
      module,
      names: first.kind === 'binding' ? first.names : [],
      clauses,
      signatures: signaturesOf(module, clauses),
    }));
  }
}

/** The declarations that may use a name. This is far quicker than walking their syntax trees. */
function mentioning(module: SourceModule, name: string): Declaration[] {
  const isOwn = module.clausesOf(name).length > 0;
  const kinds = isOwn ? ['other'] : ['binding', 'instance', 'pragma', 'other'];
  const others = module.declarations.filter(
    (one) => kinds.includes(one.kind) && module.codeOf(one).includes(name),
  );
  return [...module.mentions.usersOf([name]), ...others];
}

/** Whether an offset lies in a unit's clauses or in its top-level signatures. */
export function holds({ module, names, clauses, signatures }: Unit, offset: number): boolean {
  const written = [...names.flatMap((name) => module.signaturesOf(name)), ...clauses];
  return (
    written.some((one) => contains(one, offset)) ||
    signatures.some(({ node }) => node.startIndex <= offset && offset < node.endIndex)
  );
}

/** A unit's written top-level signatures, or its head if it is an instance. */
export function outerSignatures({ signatures }: Unit): StaleSignature[] {
  return signatures.filter(({ kind }) => kind === 'top-level' || kind === 'pattern' || kind === 'instance');
}

export function isUnsigned({ module, names }: Unit): boolean {
  return names.some((name) => !module.hasSignature(name));
}

export function isInstance({ signatures }: Unit): boolean {
  return signatures.some(({ kind }) => kind === 'instance');
}

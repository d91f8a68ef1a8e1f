// A type that is gone, renamed, or has gained or lost a parameter is a hole in the signatures that name it:
//
//     -deeper :: Int -> Config -> Config
//     +deeper :: Int -> Settings -> Settings

import { unique } from '../../../collections';
import { splitQualified } from '../../../lexical';
import type { SynonymTable } from '../../../scope/synonym-table';
import { contains, type TextEdit } from '../../../syntax/edits';
import type { SourceModule } from '../../../syntax/module';
import type { ProjectModules } from '../../../typecheck/project-modules';
import { type MappedDiagnostic, ofKind } from '../../../typecheck/scratch-module';
import { applicationOf, applyType } from '../../../types/application';
import {
  constraintsAbout,
  fromFunctionType,
  functionOf,
  type FunctionType,
} from '../../../types/function-type';
import { isWildcard, matchPrinted, variable, WILDCARD } from '../../../types/match';
import { printName, printType } from '../../../types/print';
import { bodyOf } from '../../../types/tidy';
import {
  freeVariablesOf,
  mapChildren,
  type Name,
  named,
  namesOf,
  partsOf,
  toBeSpelt,
  transform,
  type Type,
  variablesOf,
} from '../../../types/type';
import { type StaleSignature, takesWildcards } from '../stale-signatures';
import type { Trial } from '../trial/trial';
import type { Unit } from '../units';
import { importOf, unmentionedTypes } from './renamed-types';

/** Whether an error is about a name in one of a unit's signatures, or about a type variable that they should bind. */
export function isHole({ signatures }: Unit, { content, offset }: MappedDiagnostic): boolean {
  if (content.kind === 'unknown-name' && content.isTypeVariable) return true;
  const isAboutName = content.kind === 'unknown-name' || content.kind === 'wrong-arity';
  return isAboutName && signatures.some(({ kind, range }) => kind !== 'instance' && contains(range, offset));
}

/** Sets the `old` type of the signatures in one module that have holes: with a type's new name, or else with wildcards. */
export class Holes {
  /** The names that no longer exist, as they are written. */
  private readonly gone = new Map<string, Name>();
  /** The types that have another number of parameters now, with their names if that number is known. */
  private readonly parameters = new Map<string, string[] | undefined>();
  /** For each unit, the type variables that its body names and that its signature has to bind. */
  private readonly scoped = new Map<Unit, string[]>();
  private readonly importRenames = new Map<string, TextEdit>();
  private readonly searched = new Set<string>();

  constructor(
    private readonly module: SourceModule,
    private readonly project: ProjectModules,
    /** What each name that is gone stands for now, normalised. All the modules of an update share this. */
    private readonly newTypes: Map<string, Type>,
  ) {}

  /** Takes note of the holes that a unit's errors show. */
  async add(unit: Unit, errors: MappedDiagnostic[], synonymTable: SynonymTable): Promise<void> {
    for (const { content } of errors.filter((error) => isHole(unit, error))) {
      if (content.kind === 'unknown-name' && !content.isTypeVariable) {
        const name = named(content.name, content.qualifier);
        this.gone.set(printName(name), name);
      }
      if (content.kind !== 'wrong-arity') continue;
      const { base, qualifier } = splitQualified(content.name);
      this.parameters.set(
        base,
        parametersLackedBy(await synonymTable.learn(named(base, qualifier)), synonymTable),
      );
    }
    const unbound = ofKind('unknown-name', errors).flatMap(({ content }) =>
      content.isTypeVariable ? content.name : [],
    );
    this.bind(unit, unbound);
  }

  /** Makes a unit's signature bind these variables with a `forall`. */
  bind(unit: Unit, variables: string[]): void {
    if (variables.length > 0) this.scoped.set(unit, unique([...(this.scoped.get(unit) ?? []), ...variables]));
  }

  /** Returns whether this has changed any of the unit's signatures. */
  replaceIn(unit: Unit): boolean {
    const describe = (): string => unit.signatures.map(({ old }) => printType(fromFunctionType(old))).join();
    const before = describe();
    for (const signature of unit.signatures.filter(takesWildcards)) {
      signature.old = this.repaired(
        signature,
        signature.kind === 'top-level' ? (this.scoped.get(unit) ?? []) : [],
      );
      const renames = namesOf(fromFunctionType(signature.written)).flatMap(
        (name) => this.importRenameOf(name) ?? [],
      );
      signature.renames = unique([...signature.renames, ...renames]);
    }
    return describe() !== before;
  }

  /**
   * A name was renamed if every body that decides what it stands for gives one answer, or else if just one type is in
   * no signature.
   */
  findNewNames({ types, isFatal }: Trial): void {
    const { gone, module, newTypes } = this;
    // No body can answer before its constructors are in scope, which they are not while an import has the old name.
    const pending = [...gone].filter(
      ([written, name]) =>
        !this.searched.has(written) &&
        !newTypes.has(name.base) &&
        (!isFatal || importOf(this.module, name)?.item.children),
    );
    const answers = (pending.length > 0 ? [...types] : [])
      .filter(([signature]) => signature.module === module)
      .flatMap(([{ written }, { type, synonymTable }]) => {
        const pattern = transform(functionOf(written), (part) =>
          part.kind === 'name' && gone.has(printName(part)) ? variable(printName(part)) : part,
        );
        return [...(matchPrinted(pattern, bodyOf(type)) ?? [])].map(([name, value]) => ({
          name,
          type: synonymTable.normalise(value),
        }));
      });
    for (const [written, name] of pending) {
      this.searched.add(written);
      const decided = answers.flatMap(({ name: one, type }) =>
        one === written && applicationOf(type).head.kind !== 'variable' ? type : [],
      );
      const candidates =
        decided.length > 0 || gone.size > 1 ? decided : unmentionedTypes(this.project, module, name);
      const [first] = candidates;
      const isUnanimous = unique(candidates.map((type) => printType(type))).length === 1;
      if (first && isUnanimous && variablesOf(first).length === 0) newTypes.set(name.base, first);
    }
  }

  private repaired({ written }: StaleSignature, scoped: string[]): FunctionType {
    const isChanged = (name: Name): boolean =>
      this.gone.has(printName(name)) || this.parameters.has(name.base);
    if (scoped.length === 0 && !namesOf(fromFunctionType(written)).some(isChanged)) return written;
    const replace = (type: Type): Type => {
      const { head, args } = applicationOf(type);
      if (head.kind !== 'name' || !isChanged(head)) return mapChildren(type, replace);
      if (this.gone.has(printName(head))) return applyType(this.newTypeOf(head), args.map(replace));
      const parameters = this.parameters.get(head.base);
      if (!parameters) return WILDCARD;
      if (parameters.length === args.length) return mapChildren(type, replace);
      // A variable keeps its place if it has the name of the parameter.
      const known = [...args.map((arg) => printType(arg)), ...scoped];
      return applyType(
        head,
        parameters.map((name) => (known.includes(name) ? variable(name) : WILDCARD)),
      );
    };
    const body = { arguments: written.arguments.map(replace), result: replace(written.result) };
    const [before, after] = [written, body].map((parts) =>
      constraintsAbout(functionOf(parts), written.constraints),
    );
    // A constraint can have no wildcard in it, but GHC brings it back if the body needs it.
    const constraints = written.constraints
      .filter((one) => after?.includes(one) === true || !before?.includes(one))
      .map(replace)
      .filter((one) => !partsOf(one).some(isWildcard));
    const binders = written.binders ?? (scoped.length > 0 ? [] : undefined);
    const added = unique([...(written.binders ? [] : freeVariablesOf(fromFunctionType(written))), ...scoped])
      .filter((name) => !binders?.some((binder) => binder.name === name))
      .map((name) => ({ name, inferred: false }));
    return { binders: binders && [...binders, ...added], constraints, ...body };
  }

  private newTypeOf(name: Name): Type {
    const [type, rename] = [this.newTypes.get(name.base), this.importRenameOf(name)];
    if (rename) return { ...name, base: rename.text };
    // A name of the module's own needs no spelling, so the author's words around it are not chosen afresh.
    if (type?.kind === 'name' && type.qualifier === this.module.name) return named(type.base);
    return type ? toBeSpelt(type, this.module.name) : WILDCARD;
  }

  /** The edit to an import list that still has the old name of a type. */
  private importRenameOf(name: Name): TextEdit | undefined {
    const type = this.gone.has(printName(name)) ? this.newTypes.get(name.base) : undefined;
    const item = importOf(this.module, name)?.item;
    if (type?.kind !== 'name' || !item) return undefined;
    const start = item.start + this.module.codeOf(item).indexOf(name.base);
    const edit = this.importRenames.get(name.base) ?? {
      start,
      end: start + name.base.length,
      text: type.base,
    };
    this.importRenames.set(name.base, edit);
    return edit;
  }
}

/** A synonym may take more arguments than it has parameters, as `type Parser = Parsec String ()` does. */
function parametersLackedBy(type: Type, synonymTable: SynonymTable): string[] | undefined {
  if (type.kind === 'brackets' || type.kind === 'function') return [];
  const { head, args } = applicationOf(type);
  const definition = head.kind === 'name' ? synonymTable.definitionOf(head) : undefined;
  const further = definition?.meaning
    ? parametersLackedBy(synonymTable.expand(definition.meaning), synonymTable)
    : [];
  return definition && further && [...definition.parameters, ...further.map(() => '')].slice(args.length);
}

/**
 * The variables of a unit's signature that a failing local signature mentions too. It can only mean those if a `forall`
 * binds them.
 */
export function variablesOfFailingLocals({ signatures }: Unit, errors: MappedDiagnostic[]): string[] {
  const variablesIn = (some: StaleSignature[]): string[] =>
    some.flatMap(({ written }) => (written.binders ? [] : freeVariablesOf(fromFunctionType(written))));
  const outer = variablesIn(signatures.filter(({ kind }) => kind === 'top-level'));
  const failing = signatures.filter(
    ({ local }) =>
      local && errors.some(({ offset, content }) => content.kind === 'mismatch' && contains(local, offset)),
  );
  return variablesIn(failing).filter((name) => outer.includes(name));
}

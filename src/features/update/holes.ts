// A type that is gone, renamed, or has gained or lost a parameter is a hole in the signatures that name it:
//
//     -deeper :: Int -> Config -> Config
//     +deeper :: Int -> Settings -> Settings

import { unique } from '../../collections';
import { splitQualified } from '../../lexical';
import type { SynonymTable } from '../../scope/synonym-table';
import { contains } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { MappedDiagnostic } from '../../typecheck/scratch-module';
import { applicationOf, applyType } from '../../types/application';
import { fromFunctionType, functionOf, type FunctionType } from '../../types/function-type';
import { matchPrinted, variable, WILDCARD } from '../../types/match';
import { printName, printType } from '../../types/print';
import { bodyOf } from '../../types/tidy';
import { mapChildren, named, namesOf, partsOf, transform, type Type, variablesOf } from '../../types/type';
import { firstAttempt } from './attempts';
import { isWildcard } from './fill';
import type { Trial, Trials } from './trials';
import type { Unit } from './units';

/** GHC reports unknown names first and kinds after that, and only the first wrong kind of each signature. */
const MAX_ROUNDS = 5;

/** Whether an error is about a name in one of a unit's signatures. */
function isHole(unit: Unit, { content, offset }: MappedDiagnostic): boolean {
  const isAboutName = content.kind === 'unknown-name' || content.kind === 'wrong-arity';
  return (
    isAboutName && unit.signatures.some(({ kind, range }) => kind !== 'instance' && contains(range, offset))
  );
}

/**
 * Sets the `old` type of each signature that has holes: with a type's new name if that is clear, and else with
 * wildcards.
 */
export async function replaceHoles(trials: Trials, units: Unit[]): Promise<void> {
  const holed = units.filter((unit) => trials.broken.get(unit)?.some((error) => isHole(unit, error)));
  if (holed.length === 0) return;
  const signatures = units.flatMap((unit) => unit.signatures).filter(({ kind }) => kind !== 'instance');
  const holes = new Holes(trials.synonymTable);
  let errors: Map<Unit, MappedDiagnostic[]> = trials.broken;
  let trial: Trial | undefined;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const found = [...errors].flatMap(([unit, some]) => some.filter((error) => isHole(unit, error)));
    if (!(await holes.add(found))) break;
    for (const signature of signatures) signature.old = holes.replaceIn(signature.written);
    trial = await trials.run(
      new Map(units.flatMap((unit) => [...firstAttempt(unit).partials])),
      new Set(units),
    );
    ({ errors } = trial);
  }
  if (!trial) return;
  holes.findNewNames(
    trials,
    trial,
    units.filter((unit) => !errors.has(unit)),
  );
  for (const signature of signatures) signature.old = holes.replaceIn(signature.written);
}

class Holes {
  /** By the name as it is written. Undefined while its new name is not known. */
  private readonly gone = new Map<string, Type | undefined>();
  /** The types that have another number of parameters now, with that number if it is known. */
  private readonly arities = new Map<string, number | undefined>();

  constructor(private readonly synonymTable: SynonymTable) {}

  /** Returns whether any of the errors was news. */
  async add(errors: MappedDiagnostic[]): Promise<boolean> {
    const before = this.gone.size + this.arities.size;
    for (const { content } of errors) {
      if (content.kind === 'unknown-name') {
        this.gone.set(printName(named(content.name, content.qualifier)), undefined);
      }
      if (content.kind !== 'wrong-arity') continue;
      const { base, qualifier } = splitQualified(content.name);
      const resolved = await this.synonymTable.learn(named(base, qualifier));
      this.arities.set(base, this.argumentsLackedBy(resolved));
    }
    return this.gone.size + this.arities.size > before;
  }

  /** A synonym may take more arguments than it has parameters, as `type Parser = Parsec String ()` does. */
  private argumentsLackedBy(type: Type): number | undefined {
    if (type.kind === 'brackets' || type.kind === 'function') return 0;
    const { head, args } = applicationOf(type);
    const definition = head.kind === 'name' ? this.synonymTable.definitionOf(head) : undefined;
    const further = definition?.meaning
      ? this.argumentsLackedBy(this.synonymTable.expand(definition.meaning))
      : 0;
    return definition && further !== undefined
      ? definition.parameters.length + further - args.length
      : undefined;
  }

  replaceIn(written: FunctionType): FunctionType {
    const hasHole = (type: Type): boolean =>
      namesOf(type).some((name) => this.gone.has(printName(name)) || this.arities.has(name.base));
    if (!hasHole(fromFunctionType(written))) return written;
    const replace = (type: Type): Type => {
      const { head, args } = applicationOf(type);
      if (head.kind === 'name' && this.gone.has(printName(head))) {
        return applyType(this.gone.get(printName(head)) ?? WILDCARD, args.map(replace));
      }
      const arity =
        head.kind === 'name' && this.arities.has(head.base) ? this.arities.get(head.base) : args.length;
      if (arity === undefined) return WILDCARD;
      return arity === args.length
        ? mapChildren(type, replace)
        : applyType(
            head,
            Array.from({ length: arity }, () => WILDCARD),
          );
    };
    return {
      binders: written.binders,
      // A constraint can have no wildcard in it, but GHC brings it back if the body needs it.
      constraints: written.constraints.map(replace).filter((one) => !partsOf(one).some(isWildcard)),
      arguments: written.arguments.map(replace),
      result: replace(written.result),
    };
  }

  /**
   * A name was renamed if every body that decides what it stands for gives one answer, or else if just one type is
   * in no signature.
   */
  findNewNames(trials: Trials, trial: Trial, sound: Unit[]): void {
    const { synonymTable } = this;
    const answers = sound
      .flatMap((unit) => unit.signatures)
      .flatMap((signature) => {
        const type = trials.typeIn(trial, signature);
        const asVariables = transform(functionOf(signature.written), (part) =>
          part.kind === 'name' && this.gone.has(printName(part)) ? variable(printName(part)) : part,
        );
        return [...((type && matchPrinted(asVariables, bodyOf(type))) ?? [])];
      });
    const unmentioned = typesInNoSignature(trials.module);
    for (const name of this.gone.keys()) {
      const decided = answers
        .filter(([one, type]) => one === name && applicationOf(type).head.kind !== 'variable')
        .map(([, type]) => type);
      const candidates = decided.length > 0 || this.gone.size > 1 ? decided : unmentioned;
      const [first] = candidates;
      const isUnanimous =
        unique(candidates.map((type) => printType(synonymTable.normalise(type)))).length === 1;
      const isWritable = (type: Type): boolean =>
        variablesOf(type).length === 0 &&
        namesOf(synonymTable.namespace.resolve(type)).every((one) => synonymTable.namespace.isInScope(one));
      if (first && isUnanimous && isWritable(first)) this.gone.set(name, first);
    }
  }
}

function typesInNoSignature(module: SourceModule): Type[] {
  const signatures = module.declarations.filter(({ kind }) => kind === 'signature');
  const mentioned = new Set(signatures.flatMap((signature) => module.wordsOf(signature)));
  return module.declarations
    .flatMap(({ node }) =>
      node?.type === 'data_type' || node?.type === 'newtype'
        ? (node.childForFieldName('name')?.text ?? [])
        : [],
    )
    .filter((name) => !mentioned.has(name))
    .map((name) => named(name));
}

import type { SynonymTable } from '../scope/synonym-table';
import type { Draft } from '../typecheck/draft';
import { substitute, variable } from '../types/match';
import { partsOf, renameVariables, type Type } from '../types/type';

/** Maps each node of a type that the user's signature already has to the variable that stands for it in the draft. */
export type KeptParts = ReadonlyMap<Type, Type>;

/** A draft's type with the user's parts put back, so that a synonym can match across old and new parts. */
export interface WholeType {
  /** The type with the synonyms that GHC and the user wrote. */
  written: Type;
  /** The type with those synonyms expanded. */
  plain: Type;
  /** The keys are nodes of `plain`. */
  kept: KeptParts;
}

/** Puts the user's parts back into a type. `printed` is the draft's type as `SynonymTable.learn` returned it. */
export async function withKeptParts(draft: Draft, printed: Type, table: SynonymTable): Promise<WholeType> {
  const printedNames = new Map(
    [...(draft.variables?.fixed ?? [])].map(([printedName, own]) => [own, printedName]),
  );
  const [written, expanded] = [new Map<string, Type>(), new Map<string, Type>()];
  for (const [placeholder, part] of draft.kept ?? []) {
    const resolved = await table.learn(renameVariables(part, printedNames));
    // A synonym that gets new arguments stays hidden, so that `Parser Char` becomes `Parser Bool`.
    if (table.synonymNamed(resolved) && isApplied(placeholder, printed)) continue;
    written.set(placeholder, resolved);
    // Each part gets a node of its own, because equal types may share one and be spelt differently.
    expanded.set(placeholder, { ...table.expand(resolved) });
  }
  return {
    written: substitute(printed, written),
    plain: substitute(table.expand(printed), expanded),
    kept: new Map([...expanded].map(([placeholder, node]) => [node, variable(placeholder)])),
  };
}

function isApplied(placeholder: string, type: Type): boolean {
  return partsOf(type).some(
    (part) => part.kind === 'apply' && part.head.kind === 'variable' && part.head.name === placeholder,
  );
}

import { removeSignedName } from '../../edits/revise';
import { argumentsOf, splitSignature, typeRange, writtenType } from '../../edits/signature-parts';
import { localSlot, type Slot, topLevelSlot } from '../../edits/signatures';
import type { ExistingSignature } from '../../selection/selection';
import type { Declaration } from '../../syntax/declarations';
import type { Range, TextEdit } from '../../syntax/edits';
import { type LocalBinding, readLocals } from '../../syntax/locals';
import type { SourceModule } from '../../syntax/module';
import { bareName, signedNameNodes } from '../../syntax/names';
import type { Node } from '../../syntax/parse';
import { type FunctionType, functionTypeOf } from '../../types/function-type';
import { printType } from '../../types/print';
import { prefixForm, type Type } from '../../types/type';

/** A binding whose signature may be stale. */
export interface StaleSignature {
  name: string;
  signature: Node;
  /** Its written type, split as its text is. */
  old: FunctionType;
  clauses: Range[];
  firstClause?: Node;
  declaration: Declaration;
  local?: LocalBinding;
  slot: Slot;
}

/** The signatures in and over some declarations, the outer ones first. */
export function signaturesIn(
  module: SourceModule,
  declarations: Declaration[],
  signed: ExistingSignature[],
): StaleSignature[] {
  const withType = (suspect: Omit<StaleSignature, 'old'>): StaleSignature[] => {
    const type = writtenType(module, suspect.signature);
    if (!type) return [];
    return [
      {
        ...suspect,
        old: functionTypeOf(type, argumentsOf(splitSignature(module, suspect.signature)).length),
      },
    ];
  };
  const topLevel = signed.flatMap(({ name, node: signature }) => {
    const clauses = declarations.filter(({ names }) => names.includes(name));
    const [declaration] = clauses;
    if (!declaration) return [];
    const slot = topLevelSlot(module, declaration);
    return withType({ name, signature, clauses, firstClause: declaration.node, declaration, slot });
  });
  const locals = declarations
    .flatMap((declaration) => readLocals(module, declaration))
    .flatMap((local) => {
      const { name, signature, node: firstClause, declaration } = local;
      const slot = localSlot(module, local);
      return signature
        ? withType({ name, signature, clauses: [local], firstClause, declaration, local, slot })
        : [];
    });
  return [...topLevel, ...locals];
}

/** Takes the name out of its signature if others still share that, given the suspects that have `left` theirs. */
export function unshare({ name, signature }: StaleSignature, left: StaleSignature[]): TextEdit[] | undefined {
  const gone = left.filter((other) => other.signature.id === signature.id).map((other) => other.name);
  const sharers = signedNameNodes(signature).filter(({ text }) => !gone.includes(bareName(text)));
  return sharers.length > 1 ? removeSignedName(signature, name, gone) : undefined;
}

/** For each suspect, the edits that give it another type in a copy. The first of them holds the type. */
export function retyped(
  module: SourceModule,
  types: ReadonlyMap<StaleSignature, Type>,
  updated: StaleSignature[],
): Map<StaleSignature, TextEdit[]> {
  const edits = new Map<StaleSignature, TextEdit[]>();
  for (const [suspect, type] of types) {
    const removal = unshare(suspect, [...updated, ...edits.keys()]);
    const text = printType(type);
    edits.set(
      suspect,
      removal
        ? [suspect.slot.insert([`${prefixForm(suspect.name)} :: ${text}`]), ...removal]
        : [{ ...typeRange(module, suspect.signature), text }],
    );
  }
  return edits;
}

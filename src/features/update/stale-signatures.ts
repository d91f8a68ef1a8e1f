import { removeSignedName } from '../../edits/revise';
import { argumentsOf, splitSignature, typeRange, writtenType } from '../../edits/signature-parts';
import { localSlot, type Slot, topLevelSlot } from '../../edits/signatures';
import type { Declaration } from '../../syntax/declarations';
import type { Range, TextEdit } from '../../syntax/edits';
import { type LocalBinding, readLocals } from '../../syntax/locals';
import type { SourceModule } from '../../syntax/module';
import { bareName, signedNameNodes } from '../../syntax/names';
import type { Node } from '../../syntax/node';
import { trimmed } from '../../syntax/parse';
import { type FunctionType, functionTypeOf } from '../../types/function-type';
import { parseTypeIfPossible } from '../../types/parse';
import { printType } from '../../types/print';
import { prefixForm, type Type } from '../../types/type';

/** A written type that an update may replace: a binding's signature, or the context and head of an instance. */
export interface StaleSignature {
  name: string;
  kind: 'top-level' | 'local' | 'instance';
  /** The signature, or the whole instance. */
  node: Node;
  /** Where the type is written. */
  range: Range;
  /** The type as it is written, split as its text is. */
  written: FunctionType;
  /** What the update starts from: the written type, with the names that no longer exist replaced. */
  old: FunctionType;
  clauses: Range[];
  firstClause?: Node;
  declaration: Declaration;
  local?: LocalBinding;
  /** Where it goes if it has to leave a signature that several names share. */
  slot: Slot;
}

/** The signatures over and inside a binding's clauses, or an instance, the outer ones first. */
export function signaturesOf(module: SourceModule, clauses: Declaration[]): StaleSignature[] {
  const [declaration] = clauses;
  if (!declaration) return [];
  const read = (signature: Omit<StaleSignature, 'range' | 'written' | 'old'>): StaleSignature[] => {
    const type = writtenType(module, signature.node);
    if (!type) return [];
    const written = functionTypeOf(type, argumentsOf(splitSignature(module, signature.node)).length);
    return [{ ...signature, range: typeRange(module, signature.node), written, old: written }];
  };
  const common = {
    clauses,
    declaration,
    firstClause: declaration.node,
    slot: topLevelSlot(module, declaration),
  };
  const topLevel = declaration.names.flatMap((name) =>
    module
      .signaturesOf(name)
      .flatMap(({ node, isPattern }) =>
        node && !isPattern ? read({ ...common, name, kind: 'top-level', node }) : [],
      ),
  );
  const locals = clauses
    .flatMap((clause) => readLocals(module, clause))
    .flatMap((local) => {
      const { name, signature: node, node: firstClause } = local;
      const place = {
        clauses: [local],
        declaration: local.declaration,
        local,
        slot: localSlot(module, local),
      };
      return node ? read({ ...place, name, kind: 'local', node, firstClause }) : [];
    });
  const head = instanceHead(module, declaration);
  return [...(head ? [{ ...common, ...head }] : topLevel), ...locals];
}

function instanceHead(
  module: SourceModule,
  { node }: Declaration,
): Pick<StaleSignature, 'name' | 'kind' | 'node' | 'range' | 'written' | 'old'> | undefined {
  if (!node?.type.endsWith('instance')) return undefined;
  const body = node.children.find(({ type }) => type === 'where')?.startIndex ?? Infinity;
  const keyword = node.children.find(({ type }) => type === 'instance')?.endIndex ?? 0;
  const parts = node.namedChildren.filter(
    ({ type, startIndex }) => type !== 'pragma' && keyword <= startIndex && startIndex < body,
  );
  const range = trimmed(module.code, { start: parts[0]?.startIndex ?? 0, end: parts.at(-1)?.endIndex ?? 0 });
  const type = parseTypeIfPossible(module.codeOf(range));
  const written = type && functionTypeOf(type, 0);
  return (
    written && {
      name: `instance ${printType(written.result)}`,
      kind: 'instance',
      node,
      range,
      written,
      old: written,
    }
  );
}

/** Takes the name out of its signature if others still share that, given those that have `left` theirs. */
export function unshare(
  { name, node, kind }: StaleSignature,
  left: StaleSignature[],
): TextEdit[] | undefined {
  if (kind === 'instance') return undefined;
  const gone = left.filter((other) => other.node.id === node.id).map((other) => other.name);
  const sharers = signedNameNodes(node).filter(({ text }) => !gone.includes(bareName(text)));
  return sharers.length > 1 ? removeSignedName(node, name, gone) : undefined;
}

/** For each signature, the edits that give it another type in a copy. The first of them holds the type. */
export function retyped(types: ReadonlyMap<StaleSignature, Type>): Map<StaleSignature, TextEdit[]> {
  const edits = new Map<StaleSignature, TextEdit[]>();
  for (const [signature, type] of types) {
    const removal = unshare(signature, [...edits.keys()]);
    const text = printType(type);
    edits.set(
      signature,
      removal
        ? [signature.slot.insert([`${prefixForm(signature.name)} :: ${text}`]), ...removal]
        : [{ ...signature.range, text }],
    );
  }
  return edits;
}

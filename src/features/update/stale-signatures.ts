import { removeSignedName } from '../../edits/revise';
import { argumentsOf, splitSignature, typeRange, writtenType } from '../../edits/signature-parts';
import { localSlot, type Slot, topLevelSlot } from '../../edits/signatures';
import { type Declaration, signatureNode } from '../../syntax/declarations';
import type { Range, TextEdit } from '../../syntax/edits';
import { type LocalBinding, readLocals, readMethods } from '../../syntax/locals';
import type { SourceModule } from '../../syntax/module';
import { bareName, signedNameNodes } from '../../syntax/names';
import type { Node } from '../../syntax/node';
import { rangeOf, trimmed } from '../../syntax/parse';
import { directivesIn } from '../../syntax/preprocessor';
import { type FunctionType, functionTypeOf } from '../../types/function-type';
import { WILDCARD } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { printType } from '../../types/print';
import { prefixForm } from '../../types/type';

/** A written type that an update may replace: a signature, or the context and head of an instance. */
export interface StaleSignature {
  module: SourceModule;
  name: string;
  /** An `alias` has no parameters and no signature. It needs one as soon as its type has a constraint. */
  kind: 'top-level' | 'local' | 'method' | 'pattern' | 'instance' | 'alias';
  /** The signature, or else the whole instance or alias. */
  node: Node;
  /** Where the type is written. */
  range: Range;
  /** The type as it is written, split as its text is. */
  written: FunctionType;
  /** What the update starts from: the written type, with the names that no longer exist replaced. */
  old: FunctionType;
  /** The edits that go with a new type: to the signature's own name, or to the import of a type that was renamed. */
  renames: TextEdit[];
  clauses: Range[];
  firstClause?: Node;
  declaration: Declaration;
  local?: LocalBinding;
  /** Where it goes if it is new, or has to leave a signature that several names share. */
  slot: Slot;
}

type Owner = Pick<StaleSignature, 'module' | 'clauses' | 'firstClause' | 'declaration' | 'local' | 'slot'>;

/** The signatures over and inside a binding's clauses, or an instance, the outer ones first. */
export function signaturesOf(module: SourceModule, clauses: Declaration[]): StaleSignature[] {
  const [declaration] = clauses as [Declaration];
  const owner = {
    module,
    clauses,
    declaration,
    firstClause: declaration.node,
    slot: topLevelSlot(module, declaration),
  };
  const inner = (kind: 'local' | 'method', local: LocalBinding): StaleSignature[] => {
    const place = { clauses: [local], firstClause: local.node, local, slot: localSlot(module, local) };
    return read({ ...place, module, declaration: local.declaration }, kind, local.name, local.signature);
  };
  if (declaration.kind !== 'binding' && !declaration.node?.type.endsWith('instance')) return [];
  return [
    ...(declaration.kind === 'binding' ? bindingSignatures(owner) : instanceHead(owner)),
    ...readMethods(module, declaration).flatMap((method) => inner('method', method)),
    ...clauses.flatMap((clause) => readLocals(module, clause)).flatMap((local) => inner('local', local)),
  ];
}

/** For a signature without a binding, the binding without a signature that stands right below it. */
export function bindingBelow(
  module: SourceModule,
  { kind, names, start }: Declaration,
): Declaration | undefined {
  const below = kind === 'signature' && names.length === 1 ? module.neighbour(start, 1) : undefined;
  const isPair =
    below?.kind === 'binding' &&
    below.names.length === 1 &&
    !below.names.some((name) => module.hasSignature(name)) &&
    names.every((name) => module.clausesOf(name).length === 0);
  return isPair ? below : undefined;
}

/** Whether a range has a CPP directive inside it, so that its text is not one type. */
export function hasDirective(module: SourceModule, { start, end }: Range): boolean {
  return module.branches.length > 0 && directivesIn(module.program.slice(start, end)).length > 0;
}

function bindingSignatures(owner: Owner): StaleSignature[] {
  const { module, declaration } = owner;
  const { names, node, isPattern } = declaration;
  const kind = isPattern ? 'pattern' : 'top-level';
  const [name = ''] = names;
  if (names.some((one) => module.hasSignature(one))) {
    return names.flatMap((one) =>
      module.signaturesOf(one).flatMap((signature) => read(owner, kind, one, signatureNode(signature))),
    );
  }
  const above = module.neighbour(declaration.start, -1);
  const former = above && bindingBelow(module, above) === declaration ? signatureNode(above) : undefined;
  if (former) {
    const renames = signedNameNodes(former).map((subject) => ({
      ...rangeOf(subject),
      text: prefixForm(name),
    }));
    return read(owner, kind, name, former).map((signature) => ({ ...signature, renames }));
  }
  if (node?.type !== 'bind' || node.childForFieldName('pattern')) return [];
  const [written, range] = [functionTypeOf(WILDCARD), { start: declaration.start, end: declaration.start }];
  return [{ ...owner, kind: 'alias', name, node, range, written, old: written, renames: [] }];
}

function read(
  owner: Owner,
  kind: StaleSignature['kind'],
  name: string,
  node: Node | undefined,
): StaleSignature[] {
  const { module } = owner;
  const type = node && !hasDirective(module, typeRange(module, node)) && writtenType(module, node);
  if (!type) return [];
  const written = functionTypeOf(type, argumentsOf(splitSignature(module, node)).length);
  return [{ ...owner, kind, name, node, range: typeRange(module, node), written, old: written, renames: [] }];
}

function instanceHead(owner: Owner): StaleSignature[] {
  const { module, firstClause: node } = owner;
  if (!node) return [];
  const body = node.children.find(({ type }) => type === 'where')?.startIndex ?? Infinity;
  const keyword = node.children.find(({ type }) => type === 'instance')?.endIndex ?? 0;
  const parts = node.namedChildren.filter(
    ({ type, startIndex }) => type !== 'pragma' && keyword <= startIndex && startIndex < body,
  );
  const range = trimmed(module.code, { start: parts[0]?.startIndex ?? 0, end: parts.at(-1)?.endIndex ?? 0 });
  const type = hasDirective(module, range) ? undefined : parseTypeIfPossible(module.codeOf(range));
  if (!type) return [];
  const written = functionTypeOf(type, 0);
  const name = `instance ${printType(written.result)}`;
  return [{ ...owner, kind: 'instance', name, node, range, written, old: written, renames: [] }];
}

/**
 * The edits that make room for a signature of the name's own, given the signatures that have `left` shared ones.
 * Undefined if its type can be replaced where it is.
 */
export function unshare(
  { name, node, kind }: StaleSignature,
  left: StaleSignature[],
): TextEdit[] | undefined {
  if (kind === 'instance') return undefined;
  if (kind === 'alias') return [];
  const gone = left.filter((other) => other.node.id === node.id).map((other) => other.name);
  const sharers = signedNameNodes(node).filter(({ text }) => !gone.includes(bareName(text)));
  return sharers.length > 1 ? removeSignedName(node, name, gone) : undefined;
}

/** The patterns of a binding's first clause. */
export function parametersOf({ firstClause }: Pick<StaleSignature, 'firstClause'>): string[] {
  return firstClause?.childForFieldName('patterns')?.namedChildren.map(({ text }) => text) ?? [];
}

/** Whether GHC allows wildcards in a signature. */
export function takesWildcards({ kind }: Pick<StaleSignature, 'kind'>): boolean {
  return kind !== 'instance' && kind !== 'method' && kind !== 'pattern';
}

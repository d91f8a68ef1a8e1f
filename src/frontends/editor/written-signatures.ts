// Finds the signatures in a module's text, and gives each a key by which it is recognised in a later text.

import { writtenType } from '../../edits/signature-parts';
import { type Declaration, signatureNode } from '../../syntax/declarations';
import type { Range } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import { bareName, signedNameNodes } from '../../syntax/names';
import { type Node, rangeOf, trimmed } from '../../syntax/parse';
import { printType } from '../../types/print';
import { sortConstraints } from '../../types/tidy';

/** A signature's binding and type. Moving or formatting the signature does not change them. */
export interface SignatureKey {
  /** The top-level binding around a local signature, `instance` for a method's, and otherwise empty. */
  around: string;
  names: string[];
  type: string;
}

export interface WrittenSignature extends Range {
  key: SignatureKey;
}

/** Returns the signatures of a module at every depth, in text order. */
export function writtenSignatures(module: SourceModule): WrittenSignature[] {
  return module.declarations.flatMap((declaration) => {
    const outer = declaration.kind === 'signature' ? signatureNode(declaration) : undefined;
    if (outer) return describe(module, declaration, outer, '');
    const around = declaration.names[0] ?? 'instance';
    return innerSignatures(module, declaration).map((node) => describe(module, rangeOf(node), node, around));
  });
}

/** Returns a text that is equal for two keys exactly when they are for the same binding. */
export function bindingId({ around, names }: SignatureKey): string {
  return `${around} ${names.join(' ')}`;
}

/** Returns a text that is equal for two keys exactly when they have the same binding and the same type. */
export function signatureId(key: SignatureKey): string {
  return `${bindingId(key)} :: ${key.type}`;
}

function innerSignatures(module: SourceModule, declaration: Declaration): Node[] {
  if (declaration.kind === 'other' || !/::|∷/.test(module.codeOf(declaration))) return [];
  // The grammar also calls an annotated expression or pattern a signature.
  return (declaration.node?.descendantsOfType('signature') ?? []).filter(
    (node) =>
      signedNameNodes(node).length > 0 &&
      ['local_binds', 'instance_declarations'].includes(node.parent?.type ?? ''),
  );
}

function describe(module: SourceModule, whole: Range, node: Node, around: string): WrittenSignature {
  const range = trimmed(module.code, whole);
  const type = writtenType(module, node);
  return {
    ...range,
    key: {
      around,
      names: signedNameNodes(node).map(({ text }) => bareName(text)),
      // Formatters add parentheses, break lines, sort constraints and switch to Unicode. Printing undoes all that.
      type: type ? printType(sortConstraints(type)) : module.codeOf(range).replace(/\s+/g, ''),
    },
  };
}

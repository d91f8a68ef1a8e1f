// What on-save has written in a buffer. It is recognised by its text, so it stays addsig's when it moves or is undone
// and redone, and becomes the user's as soon as they edit it.

import { editsBetween } from '../../edits/compose';
import type { Annotation, Signature } from '../../request';
import { signatureNode } from '../../syntax/declarations';
import { applyEdits, type Range, type TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import { bareName, signedNameNodes } from '../../syntax/names';
import { type Node, rangeOf, trimmed } from '../../syntax/parse';
import type { Owned } from './protocol';

export interface OwnedSignature {
  name: string;
  key: string;
  removal: TextEdit;
}

/** The signatures of a module that are addsig's. */
export function ownedSignatures(module: SourceModule, owned: Owned): OwnedSignature[] {
  const keys = new Set(owned.signatures);
  return signaturesIn(module).filter(({ key }) => keys.has(key));
}

/** The edits that take back the imports and pragmas that addsig has added, as far as they are unchanged. */
export function headerReversals(text: string, owned: Owned): TextEdit[] {
  const edits: TextEdit[] = [];
  for (const { before, after } of owned.header.toReversed()) {
    const start = `\n${text}`.indexOf(`\n${after}`);
    const edit = { start, end: start + after.length, text: before };
    if (start >= 0 && edits.every((other) => other.end <= edit.start || edit.end <= other.start)) {
      edits.push(edit);
    }
  }
  return edits;
}

/** What an annotation of `text` makes addsig's. An updated signature stays the user's, and so do its imports. */
export function ownedAfter(
  text: string,
  { edits, signatures }: Annotation,
  parse: (text: string) => SourceModule,
): Owned {
  const added = signatures.filter(({ kind }) => kind !== 'updated');
  if (added.length === 0) return { signatures: [], header: [] };
  const keysIn = (some: TextEdit[]): string[] =>
    signaturesIn(parse(applyEdits(text, some)), added).map(({ key }) => key);
  const existing = new Set(
    keysIn(signatures.filter(({ kind }) => kind === 'updated').flatMap((one) => one.edits)),
  );
  const own = new Set(signatures.flatMap((one) => one.edits));
  const firstSignature = Math.min(...[...own].map(({ start }) => start));
  const inHeader =
    added.length === signatures.length
      ? edits.filter((edit) => !own.has(edit) && edit.end <= firstSignature)
      : [];
  const header = editsBetween(text, applyEdits(text, inHeader)).flatMap(({ start, end, text: after }) =>
    // Each added line is its own entry, since the user may put other lines between them.
    start === end
      ? after.split(/(?<=\n)(?=\S)/).map((line) => ({ before: '', after: `${line.trimEnd()}\n` }))
      : { before: text.slice(start, end), after },
  );
  return {
    signatures: keysIn(edits).filter((key) => !existing.has(key)),
    header: header.filter(({ after }) => after.trim() !== ''),
  };
}

/** The signatures of a module at every depth, or just those for the names of some others. */
function signaturesIn(module: SourceModule, like?: Signature[]): OwnedSignature[] {
  const names = like && new Set(like.map(({ name }) => name));
  return module.declarations
    .flatMap((declaration) => {
      const outer = declaration.kind === 'signature' ? signatureNode(declaration) : undefined;
      if (outer) return describe(module, declaration, declaration.names[0] ?? '', '');
      const mayHoldAny = declaration.kind !== 'other' && /::|∷/.test(module.codeOf(declaration));
      const inner = mayHoldAny
        ? (declaration.node?.descendantsOfType('signature') ?? []).filter(isDeclaration)
        : [];
      return inner.map((node) =>
        describe(
          module,
          rangeOf(node),
          bareName(signedNameNodes(node)[0]?.text ?? ''),
          declaration.names[0] ?? 'instance',
          node,
        ),
      );
    })
    .filter(({ name }) => names?.has(name) ?? true);
}

/** The grammar also calls an annotated expression or pattern a signature. */
function isDeclaration(node: Node): boolean {
  return (
    signedNameNodes(node).length > 0 && /^(local_binds|instance_declarations)$/.test(node.parent?.type ?? '')
  );
}

/** A local signature is known by the top-level binding around it too, since many can be alike. */
function describe(
  module: SourceModule,
  whole: Range,
  name: string,
  around: string,
  local?: Node,
): OwnedSignature {
  const { lines, code, text } = module;
  const range = trimmed(code, whole);
  const [start, next] = [lines.start(lines.lineAt(range.start)), lines.start(lines.lineAt(range.end) + 1)];
  const isAlone =
    `${code.slice(start, range.start)}${code.slice(range.end, next)}`.trim() === '' &&
    text.slice(range.end, next).trim() === '';
  // After `where` or `let` on the same line, the binding moves back to where the signature was.
  const gap = /^\s*;?\s*/.exec(text.slice(range.end))?.[0].length ?? 0;
  const removal = isAlone
    ? { start, end: next }
    : { start: range.start, end: range.end + (local || text[range.end] === ';' ? gap : 0) };
  return {
    name,
    key: `${around} ${text.slice(range.start, range.end).replace(/\s+/g, ' ')}`,
    removal: { ...removal, text: '' },
  };
}

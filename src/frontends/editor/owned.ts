// Tracks what on-save has written in a buffer. A signature is addsig's while it has the binding and the type that
// addsig gave it. The first save that finds it otherwise makes it the user's for good.

import { editsBetween } from '../../edits/compose';
import type { Annotation, Signature } from '../../request';
import { applyEdits, contains, EditedText } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { HeaderChange } from './protocol';
import {
  bindingId,
  signatureId,
  type SignatureKey,
  type WrittenSignature,
  writtenSignatures,
} from './written-signatures';

/** A signature that an annotation adds, as it stands in the edited text. */
export interface AddedSignature {
  signature: Signature;
  key: SignatureKey;
  /** Its text, with its line breaks. */
  text: string;
  /** Whether the edited text has another signature with the same key, which the annotation did not add. */
  hasDuplicate: boolean;
}

/**
 * Returns the signatures of a module that are addsig's. One with a comment inside is the user's, who wrote that
 * comment.
 */
export function ownedSignatures(module: SourceModule, keys: SignatureKey[]): WrittenSignature[] {
  const ids = new Set(keys.map(signatureId));
  return writtenSignatures(module).filter(
    (one) => ids.has(signatureId(one.key)) && !module.comments.some(({ start }) => contains(one, start)),
  );
}

/**
 * Returns the keys of signatures that are in the text but cannot be read now, as in a comment or in code that does not
 * parse.
 */
export function hiddenSignatures(module: SourceModule, keys: SignatureKey[]): SignatureKey[] {
  const visible = new Set(writtenSignatures(module).map(({ key }) => bindingId(key)));
  const hidden = [...module.comments, ...module.declarations.filter(({ node }) => !node)]
    .map(({ start, end }) => module.text.slice(start, end))
    .join('\n');
  const signed = new Set(hidden.match(/[^\s(){;]+(?=\)?\s*(::|∷))/g));
  return keys.filter((key) => !visible.has(bindingId(key)) && key.names.some((name) => signed.has(name)));
}

/** Takes addsig's imports and pragmas out of a text, latest first, and says which of them were still there. */
export function withoutHeader(text: string, header: HeaderChange[]): { text: string; found: HeaderChange[] } {
  const found: HeaderChange[] = [];
  for (const change of header.toReversed()) {
    const start = `\n${text}`.indexOf(`\n${change.after}`);
    if (start < 0) continue;
    text = applyEdits(text, [{ start, end: start + change.after.length, text: change.before }]);
    found.unshift(change);
  }
  return { text, found };
}

/** Finds the signatures that an annotation of `text` adds. An updated signature is not among them. */
export function addedSignatures(
  text: string,
  { edits, signatures }: Annotation,
  parse: (text: string) => SourceModule,
): AddedSignature[] {
  const added = signatures.filter(({ kind }) => kind !== 'updated');
  if (added.length === 0) return [];
  const byEdit = new Map(added.flatMap((signature) => signature.edits.map((edit) => [edit, signature])));
  const edited = new EditedText(text, edits);
  const all = writtenSignatures(parse(edited.text)).map((written) => {
    const { edit } = edited.origin(written.start);
    return { ...written, signature: edit && byEdit.get(edit) };
  });
  const others = new Set(all.filter(({ signature }) => !signature).map(({ key }) => signatureId(key)));
  return all.flatMap(({ signature, key, start, end }) =>
    signature
      ? { signature, key, text: edited.text.slice(start, end), hasDuplicate: others.has(signatureId(key)) }
      : [],
  );
}

/**
 * Returns the imports and pragmas that an annotation of `text` adds. None counts if a signature of the user's may need
 * it.
 */
export function addedHeader(text: string, { edits, signatures }: Annotation): HeaderChange[] {
  if (signatures.some(({ kind }) => kind === 'updated')) return [];
  const own = new Set(signatures.flatMap((one) => one.edits));
  const firstSignature = Math.min(...[...own].map(({ start }) => start));
  const inHeader = edits.filter((edit) => !own.has(edit) && edit.end <= firstSignature);
  return editsBetween(text, applyEdits(text, inHeader))
    .flatMap(({ start, end, text: after }) =>
      // Each added line is its own entry, since the user may put other lines between them.
      start === end
        ? after.split(/(?<=\n)(?=\S)/).map((line) => ({ before: '', after: `${line.trimEnd()}\n` }))
        : { before: text.slice(start, end), after },
    )
    .filter(({ after }) => after.trim() !== '');
}

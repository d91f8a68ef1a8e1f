// On-save infers its own signatures afresh on a text in which they are blanked out. This turns the result into edits
// of the real text that touch only what changes, so that a signature keeps its place, its layout and its comment:
//
//     -limit :: Integer -- ^ how many to show
//     +limit :: Int -- ^ how many to show
//      limit = 10

import { remember } from '../../collections';
import type { Annotation, Signature } from '../../request';
import { blankRanges, sortEdits, type TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { AddedSignature } from './owned';
import { bindingId, signatureId, type WrittenSignature } from './written-signatures';

export interface InPlace {
  annotation: Annotation;
  /** How many signatures were removed without another in their place. */
  removed: number;
}

/**
 * Makes the edits for the real text. `annotation` and `added` are for the module's text with the `blanked` signatures
 * replaced by spaces.
 */
export function inPlace(
  module: SourceModule,
  blanked: WrittenSignature[],
  annotation: Annotation,
  added: AddedSignature[],
): InPlace {
  const successors = successorsOf(module, blanked, added);
  const replacements = [...successors]
    .filter(([old, { key }]) => signatureId(old.key) !== signatureId(key))
    .map(([old, { signature, text }]): Signature => ({
      ...signature,
      kind: 'updated',
      previous: module.codeOf(old).replace(/\s+/g, ' '),
      edits: [{ start: old.start, end: old.end, text }],
    }));
  const superseded = new Set([...successors.values()].map(({ signature }) => signature));
  const insertions = new Set([...superseded].flatMap(({ edits }) => edits));
  const removals = blanked.filter((old) => !successors.has(old)).map((old) => removalOf(module, old));
  return {
    annotation: {
      ...annotation,
      signatures: [...annotation.signatures.filter((one) => !superseded.has(one)), ...replacements].sort(
        (left, right) => left.line - right.line,
      ),
      edits: sortEdits([
        ...annotation.edits.filter((edit) => !insertions.has(edit)),
        ...replacements.flatMap(({ edits }) => edits),
        ...removals,
      ]),
    },
    removed: removals.length,
  };
}

/**
 * Pairs old signatures with new ones. The successor is for the same binding or, after a rename, for the binding that
 * directly follows. Local bindings can share a name, so their successors must always follow directly.
 */
function successorsOf(
  module: SourceModule,
  blanked: WrittenSignature[],
  added: AddedSignature[],
): Map<WrittenSignature, AddedSignature> {
  const code = blankRanges(module.code, blanked);
  const follows = (old: WrittenSignature, { signature }: AddedSignature): boolean =>
    signature.edits.some(({ start }) => start >= old.end && /^[\s;]*$/.test(code.slice(old.end, start)));
  const ids = new Map<WrittenSignature | AddedSignature, string>();
  const idOf = (one: WrittenSignature | AddedSignature): string =>
    remember(ids, one, () => bindingId(one.key));
  const isSameBinding = (old: WrittenSignature, fresh: AddedSignature): boolean =>
    idOf(old) === idOf(fresh) && (old.key.around === '' || follows(old, fresh));

  const successors = new Map<WrittenSignature, AddedSignature>();
  const unpaired = new Set(added);
  for (const matches of [isSameBinding, follows]) {
    for (const old of blanked.filter((one) => !successors.has(one))) {
      const fresh = [...unpaired].find((one) => matches(old, one));
      if (!fresh) continue;
      successors.set(old, fresh);
      unpaired.delete(fresh);
    }
  }
  return successors;
}

/** Removes a signature's lines if it has them to itself. Otherwise, what follows it moves back to where it was. */
function removalOf({ lines, code, text }: SourceModule, { start, end }: WrittenSignature): TextEdit {
  const [lineStart, nextLine] = [lines.startAround(start), lines.start(lines.lineAt(end) + 1)];
  const isAlone = code.slice(lineStart, start).trim() === '' && text.slice(end, nextLine).trim() === '';
  if (isAlone) return { start: lineStart, end: nextLine, text: '' };
  return { start, end: end + (/^\s*;?\s*/.exec(text.slice(end))?.[0].length ?? 0), text: '' };
}

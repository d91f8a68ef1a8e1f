// Keeps the rule of on-save: if the file would compile had addsig never run, it compiles after each save. When the
// module has errors, this takes back what earlier saves wrote, and signs that text afresh:
//
//     -limit :: Integer
//     +limit :: Int
//      limit = 10
//      firstFew = take limit

import type { Annotator } from '../../driver/annotator';
import { followedBy } from '../../edits/compose';
import { AddsigError, isCompileError } from '../../errors';
import { wordsIn } from '../../lexical';
import { type Annotation, emptyAnnotation, type Request } from '../../request';
import { applyEdits, type TextEdit } from '../../syntax/edits';
import { headerReversals, ownedAfter, type OwnedSignature, ownedSignatures } from './owned';
import type { Owned } from './protocol';

export interface SaveResult {
  /** Its edits are for the saved text, and so are its positions. */
  annotation: Annotation;
  /** What addsig owns once the edits are made, in addition to what it did before. */
  owned: Owned;
  /** How many of addsig's signatures were removed without another in their place. */
  removed: number;
}

export async function signOnSave(request: Request, owned: Owned, annotator: Annotator): Promise<SaveResult> {
  const { path, text, options } = request;
  // Parsing takes longer than all the rest of a save with nothing to do.
  const signatures = owned.signatures.length > 0 ? ownedSignatures(annotator.parse(path, text), owned) : [];
  const removals = signatures.map(({ removal }) => removal);
  const header = headerReversals(text, owned);
  // A signature or an import can only break the code that mentions its name, but a pragma can break any.
  const added = header.map(({ start, end, text: before }) =>
    wordsIn(text.slice(start, end)).filter((word) => !wordsIn(before).includes(word)),
  );
  const checkedWords = [
    ...signatures.map(({ name }) => name),
    ...added.flat().filter((word) => !/^[a-z.,()]/.test(word)),
  ];
  const listsErrors = checkedWords.includes('LANGUAGE');
  const attempt = async (reversals: TextEdit[], update: boolean): Promise<Attempt> => {
    const base = applyEdits(text, reversals);
    try {
      return {
        reversals,
        base,
        outcome: await annotator.annotate({
          ...request,
          text: base,
          update,
          listsErrors,
          checkedWords,
          skipsPlaceholders: true,
        }),
      };
    } catch (error) {
      if (!isCompileError(error)) throw error;
      return { reversals, base, outcome: error };
    }
  };

  let best = await attempt([], false);
  // The user's code may have come to need an import that addsig added, so the last of these keeps the imports.
  const alternatives = [
    ...(header.length > 0 ? [[...header, ...removals]] : []),
    ...(removals.length > 0 ? [removals] : []),
  ];
  for (const reversals of alternatives) {
    if (errorCount(best) === 0) break;
    const other = await attempt(reversals, false);
    if (errorCount(other) < errorCount(best)) best = other;
  }
  if (options.update) {
    // The user's signatures must not change to suit one of addsig's.
    const other = await attempt(errorCount(best) === 0 ? best.reversals : removals, true);
    if (other.reversals === best.reversals || errorCount(other) < errorCount(best)) best = other;
  }
  return resultOf(best, request, signatures, annotator);
}

interface Attempt {
  /** The edits that take back some of addsig's, and the text that they give. */
  reversals: TextEdit[];
  base: string;
  outcome: Annotation | AddsigError;
}

function errorCount({ outcome }: Attempt): number {
  return outcome instanceof AddsigError ? Infinity : outcome.errors.length;
}

function resultOf(
  { reversals, base, outcome }: Attempt,
  request: Request,
  before: OwnedSignature[],
  annotator: Annotator,
): SaveResult {
  if (outcome instanceof AddsigError) throw outcome;
  const owned = ownedAfter(base, outcome, (text) => annotator.parse(request.path, text));
  if (reversals.length === 0) return { annotation: outcome, owned, removed: 0 };
  const all = followedBy(request, { ...emptyAnnotation(), edits: reversals }, outcome);
  const unchanged = before.filter(({ key }) => owned.signatures.includes(key)).map(({ name }) => name);
  const signatures = all.signatures
    .filter(({ name }) => !unchanged.includes(name))
    .map((one) =>
      before.some(({ name }) => name === one.name) ? { ...one, kind: 'updated' as const } : one,
    );
  const removed = before.filter(({ name }) => !all.signatures.some((one) => one.name === name)).length;
  const isNew = (entry: string): boolean => !request.text.includes(entry);
  return {
    annotation: {
      ...all,
      signatures,
      imports: all.imports.filter(isNew),
      pragmas: all.pragmas.filter(isNew),
    },
    owned,
    removed,
  };
}

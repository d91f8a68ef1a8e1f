// Keeps the rule of on-save: if the file would compile had addsig never run, it compiles after each save. When the
// module has errors, this sets aside what earlier saves wrote, and signs that text afresh:
//
//     -limit :: Integer
//     +limit :: Int
//      limit = 10
//      firstFew = take limit

import type { Annotator } from '../../driver/annotator';
import { editsBetween, followedBy } from '../../edits/compose';
import { AddsigError, isCompileError } from '../../errors';
import { wordsIn } from '../../lexical';
import { type Annotation, emptyAnnotation, type Request } from '../../request';
import { applyEdits, blankRanges } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import { type InPlace, inPlace } from './in-place';
import { addedHeader, addedSignatures, hiddenSignatures, ownedSignatures, withoutHeader } from './owned';
import type { HeaderChange, Owned } from './protocol';
import type { WrittenSignature } from './written-signatures';

export interface SaveResult extends InPlace {
  /** All that addsig owns once the edits are made. */
  owned: Owned;
}

/** A text to sign, and those of addsig's signatures in it that are inferred afresh. */
interface Start {
  text: string;
  blanked: WrittenSignature[];
}

interface Attempt {
  start: Start;
  outcome: Annotation | AddsigError;
}

export async function signOnSave(request: Request, owned: Owned, annotator: Annotator): Promise<SaveResult> {
  const parse = (text: string): SourceModule => annotator.parse(request.path, text);
  // This avoids parsing where it can, because that takes longer than all the rest of a save with nothing to do.
  const ownedIn = (text: string): WrittenSignature[] =>
    owned.signatures.length > 0 ? ownedSignatures(parse(text), owned.signatures) : [];
  const hidden = owned.signatures.length > 0 ? hiddenSignatures(parse(request.text), owned.signatures) : [];
  const signatures = ownedIn(request.text);
  const header = withoutHeader(request.text, owned.header);

  const settings = settingsFor(request, signatures, header.found);
  const attempt = async (start: Start, update: boolean): Promise<Attempt> => {
    try {
      const text = blankRanges(start.text, start.blanked);
      return { start, outcome: await annotator.annotate({ ...settings, text, update }) };
    } catch (error) {
      if (!isCompileError(error)) throw error;
      return { start, outcome: error };
    }
  };

  const asSaved: Start = { text: request.text, blanked: [] };
  const afresh = signatures.length > 0 ? { text: request.text, blanked: signatures } : asSaved;
  let best = await attempt(asSaved, false);
  const tryInstead = async (start: Start, update: boolean): Promise<void> => {
    const other = await attempt(start, update);
    if (start === best.start || errorCount(other) < errorCount(best)) best = other;
  };
  if (errorCount(best) > 0 && header.found.length > 0) {
    await tryInstead({ text: header.text, blanked: ownedIn(header.text) }, false);
  }
  // The user's code may have come to need an import that addsig added, so this attempt keeps the imports.
  if (errorCount(best) > 0 && afresh !== asSaved) await tryInstead(afresh, false);
  // The user's signatures must not change to suit one of addsig's.
  if (request.options.update) await tryInstead(errorCount(best) === 0 ? best.start : afresh, true);

  const { start, outcome } = best;
  if (outcome instanceof AddsigError) throw outcome;
  const added = addedSignatures(blankRanges(start.text, start.blanked), outcome, parse);
  const result =
    start === asSaved
      ? { annotation: outcome, removed: 0 }
      : inPlace(parse(start.text), start.blanked, outcome, added);
  const annotation = start.text === request.text ? result.annotation : afterHeader(request, start, result);
  const kept = [...hidden, ...(start.blanked.length > 0 ? [] : signatures.map(({ key }) => key))];
  const headerChanges = [...header.found, ...addedHeader(start.text, outcome)];
  return {
    ...result,
    annotation,
    owned: {
      signatures: [...kept, ...added.filter(({ hasDuplicate }) => !hasDuplicate).map(({ key }) => key)],
      header: withoutHeader(applyEdits(request.text, annotation.edits), headerChanges).found,
    },
  };
}

/** Returns the settings that all the attempts of one save share. */
function settingsFor(request: Request, signatures: WrittenSignature[], header: HeaderChange[]): Request {
  const { options } = request;
  const names = signatures.flatMap(({ key }) => key.names);
  // A name that is added to an import list may be a part of the module's name too, as `IORef` is.
  const listed = (line: string): string[] => wordsIn(line.replace(/^[^(]*/, ''));
  const headerWords = header
    .flatMap(({ before, after }) => wordsIn(after).filter((word) => !listed(before).includes(word)))
    .filter((word) => !/^[a-z.,()]/.test(word));
  return {
    ...request,
    // Nobody has looked at what a save changes, so it makes only safe changes, and never breaks a user.
    options: { ...options, safe: true, allow: options.allow.filter((reason) => reason !== 'breaks-users') },
    // A signature or an import can only break the code that mentions its name, but a pragma can break any.
    checkedWords: [...names, ...headerWords],
    listsErrors: headerWords.includes('LANGUAGE'),
    skipsPlaceholders: true,
    signedBefore: names,
  };
}

function errorCount({ outcome }: Attempt): number {
  return outcome instanceof AddsigError ? Infinity : outcome.errors.length;
}

/** Turns an annotation of the text without addsig's imports and pragmas into one of the saved text. */
function afterHeader(request: Request, start: Start, { annotation }: InPlace): Annotation {
  const reversal = { ...emptyAnnotation(), edits: editsBetween(request.text, start.text) };
  const all = followedBy(request, reversal, annotation);
  const isNew = (entry: string): boolean => !request.text.includes(entry);
  return { ...all, imports: all.imports.filter(isNew), pragmas: all.pragmas.filter(isNew) };
}

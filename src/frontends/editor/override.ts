// Giving the same command on the same binding again, with the text unchanged, overrides the cautions that the first
// one reported. The editor keeps the offer between the two commands.

import { unique } from '../../collections';
import type { Annotation, Request } from '../../request';
import { select } from '../../selection/selection';
import { applyEdits } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import { digest } from '../../system/files';
import { lineAfter, toHunks } from './hunks';
import type { Override } from './protocol';

/** Returns the offered cautions if the offer was made for this very command. */
export function overriddenBy(request: Request, module: SourceModule, offer?: Override): string[] {
  return offer && offer.command === commandOf(request, module) ? offer.allow : [];
}

/**
 * Offers to override the cautions that an annotation has, along with those that were allowed already. There is no offer
 * with edits, because the repeated command would be for another text.
 */
export function offerOf(
  request: Request,
  module: SourceModule,
  annotation: Annotation,
): Override | undefined {
  const { allow } = request.options;
  const cautions = [annotation, ...annotation.otherFiles.map((file) => file.annotation)]
    .flatMap(({ skipped }) => skipped)
    .filter(({ signature, reason }) => signature !== undefined && !allow.includes(reason))
    .map(({ reason }) => reason);
  const command =
    cautions.length > 0 && annotation.edits.length === 0 ? commandOf(request, module) : undefined;
  return command === undefined ? undefined : { command, allow: unique([...allow, ...cautions]) };
}

/**
 * Offers the cautions that an update has overridden to the `:AddSigPropagate` that finishes it in other files, which
 * would otherwise stop at the same ones.
 */
export function offerToPropagate(
  request: Request,
  { edits, otherFiles }: Annotation,
  parse: (text: string) => SourceModule,
): Override | undefined {
  if (request.followsUsers || otherFiles.length === 0) return undefined;
  const text = applyEdits(request.text, edits);
  const hunks = toHunks(request.text, edits);
  const { selection: old } = request;
  const selection =
    old.kind === 'lines'
      ? { ...old, first: lineAfter(hunks, old.first), last: lineAfter(hunks, old.last) }
      : old;
  const command = commandOf({ ...request, text, selection, followsUsers: true }, parse(text));
  return command === undefined ? undefined : { command, allow: request.options.allow };
}

/**
 * Identifies a command by its kind, the text and the binding, so that it may be repeated from another of the binding's
 * lines. Undefined for a range or a whole buffer, whose cautions the user may not all have seen.
 */
function commandOf(request: Request, module: SourceModule): string | undefined {
  const { path, text, selection, update, followsUsers, narrowsSigned } = request;
  const wanted = select(module, request);
  if (!wanted.isParticular && !('first' in selection && selection.first === selection.last)) return undefined;
  const places = [wanted.unsigned, wanted.updatableInside, wanted.locals, wanted.methods].map((list) =>
    list.map(({ start }) => start),
  );
  return digest([path, text, update, followsUsers, narrowsSigned, places, wanted.narrowable?.name]);
}

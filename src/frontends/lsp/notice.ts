import { basename } from 'node:path';
import { MessageType, type ShowMessageParams } from 'vscode-languageserver/node';
import { unique } from '../../collections';
import type { Problem } from '../../errors';
import type { OtherFile } from '../../request';
import { count, describeChange, remainingErrors } from '../../summary';
import { positionAfter } from '../positions';

/** Says what an update changes, with each old and new type, and where errors remain. */
export function updateNotice(own: OtherFile): ShowMessageParams | undefined {
  const files = [own, ...own.annotation.otherFiles];
  const updated = files.flatMap(({ path, annotation }) =>
    annotation.signatures.filter(({ kind }) => kind === 'updated').map((signature) => ({ path, signature })),
  );
  const errors = remainingErrors(own.annotation).map((error) => {
    const file = files.find(({ path }) => path === error.path);
    return { ...error, ...(file && positionAfter(file.text, file.annotation.edits, error)) };
  });
  const changes = updated.map(({ path, signature }) => `${basename(path)}: ${describeChange(signature)}`);
  const lines = [
    ...(changes.length > 0 ? [`${count(changes.length, 'signature')} updated`, ...changes] : []),
    ...(errors.length > 0
      ? [`GHC still reports ${count(errors.length, 'error')}: ${listPlaces(errors)}`]
      : []),
  ];
  if (lines.length === 0) return undefined;
  const isClean = errors.length === 0 && updated.every(({ signature }) => signature.isSafe);
  return { type: isClean ? MessageType.Info : MessageType.Warning, message: lines.join('\n') };
}

/** Lists lines of any files, as in "A.hs:3, B.hs:12". */
export function listPlaces(places: Problem[]): string {
  return unique(places.map(({ path, line }) => `${basename(path)}:${line}`)).join(', ');
}

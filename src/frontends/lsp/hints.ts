import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { InlayHint, Range } from 'vscode-languageserver/node';
import { Lines } from '../../syntax/lines';
import { areIndependent } from './actions';
import { textEditIn } from './client';
import { COMMANDS } from './commands';
import type { Ask } from './document-service';

/** Shows each missing signature at the end of its binding's first line, since editors such as Helix show no lenses. */
export async function hintsFor(
  document: TextDocument,
  ask: Ask,
  { start, end }: Range,
): Promise<InlayHint[]> {
  const annotation = await ask({ ...COMMANDS['addsig.sign'], selection: { kind: 'all' } });
  const lines = new Lines(document.getText());
  const mayStandAlone = annotation.signatures.length === 1 || areIndependent(annotation);
  return annotation.signatures
    .filter(({ line }) => start.line < line && line <= end.line + 1)
    .map((signature) => ({
      position: document.positionAt(lines.end(signature.line)),
      label: signature.text,
      paddingLeft: true,
      ...(mayStandAlone && { textEdits: signature.editsAlone().map((edit) => textEditIn(document, edit)) }),
    }));
}

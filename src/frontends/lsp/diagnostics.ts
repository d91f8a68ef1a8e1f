import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver/node';
import type { Skip } from '../../request';
import { describeSkip, leadOf } from '../../summary';
import { listPlaces } from './notice';

/** Says why a binding gets no signature. GHC's own errors are left to the language server that shows them. */
export function diagnosticFor(skip: Skip): Diagnostic {
  const start = { line: skip.line - 1, character: skip.column - 1 };
  return {
    range: { start, end: { ...start, character: start.character + skip.name.length } },
    severity: DiagnosticSeverity.Hint,
    source: 'addsig',
    code: skip.reason,
    message: describeSkip({ ...skip, message: leadOf(skip) }),
  };
}

const MAX_SHOWN = 3;

/** Describes all the skips in one message, since an editor may open a window for each message. */
export function describeSkips(skipped: Skip[]): string {
  const shown = skipped
    .slice(0, MAX_SHOWN)
    .map(
      (skip) =>
        diagnosticFor(skip).message +
        (skip.places?.length ? `\nto edit by hand: ${listPlaces(skip.places)}` : ''),
    );
  const others = skipped.length - shown.length;
  return [...shown, ...(others > 0 ? [`and ${others} more, which the diagnostics show`] : [])].join('\n');
}

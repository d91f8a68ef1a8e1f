import type { Origin } from '../ghc/messages/content';
import { type DiagnosticOfKind, type MappedDiagnostic, ofKind } from './scratch-module';

export interface ProbedType {
  type: string;
  origins: Map<string, Origin>;
}

/** Reads the answers to `name :: _` or `name :: _ => _`. */
export function readProbe(name: string, diagnostics: MappedDiagnostic[]): ProbedType | undefined {
  const answers = ofKind('wildcard', diagnostics).sort(
    (left, right) => (left.place?.column ?? 0) - (right.place?.column ?? 0),
  );
  const last = answers.at(-1);
  if (!last) return undefined;
  // Each message names its variables afresh, so the whole type is taken from one of them where it is there.
  const type =
    last.content.bindings.get(name) ?? answers.map(({ content }) => `(${content.type})`).join(' => ');
  return { type, origins: readOrigins(answers) };
}

/** Whose the variables are that the answers to some wildcards mention. */
export function readOrigins(answers: DiagnosticOfKind<'wildcard'>[]): Map<string, Origin> {
  return new Map(answers.flatMap(({ content }) => [...content.origins]));
}

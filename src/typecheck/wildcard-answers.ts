import { groupBy } from '../collections';
import type { Origin } from '../ghc/messages/content';
import { contains, type Range, type TextEdit } from '../syntax/edits';
import { type DiagnosticOfKind, type MappedDiagnostic, ofKind } from './scratch-module';

/** What GHC says that one `_` stands for. */
export type WildcardAnswer = DiagnosticOfKind<'wildcard'>;

export interface ProbedType {
  type: string;
  origins: Map<string, Origin>;
}

/** What GHC inferred for the wildcards of one load. Each method returns its answers in source order. */
export class WildcardAnswers {
  private readonly byEdit: Map<TextEdit | undefined, WildcardAnswer[]>;

  constructor(diagnostics: MappedDiagnostic[]) {
    const answers = ofKind('wildcard', diagnostics).sort(
      ({ place: left }, { place: right }) =>
        (left?.line ?? 0) - (right?.line ?? 0) || (left?.column ?? 0) - (right?.column ?? 0),
    );
    this.byEdit = groupBy(answers, ({ edit }) => edit);
  }

  /** The answers for the wildcards that an edit put into the copy. */
  inEdit(edit: TextEdit | undefined): WildcardAnswer[] {
    return (edit && this.byEdit.get(edit)) ?? [];
  }

  /** The answers for the wildcards that the user wrote in a range. */
  inText(range: Range): WildcardAnswer[] {
    return this.byEdit.get(undefined)?.filter(({ offset }) => contains(range, offset)) ?? [];
  }

  /** The whole type of a binding, for an edit that gives it the signature `_` or `_ => _`. */
  typeOf(name: string, edit: TextEdit): ProbedType | undefined {
    const answers = this.inEdit(edit);
    const last = answers.at(-1);
    if (!last) return undefined;
    // Each message may name the same type variable differently, so take the whole type from one message if
    // possible.
    const type =
      last.content.bindings.get(name) ?? answers.map(({ content }) => `(${content.type})`).join(' => ');
    return { type, origins: originsOf(answers) };
  }
}

/** For each type variable that some answers mention, what binds it. */
export function originsOf(answers: WildcardAnswer[]): Map<string, Origin> {
  return new Map(answers.flatMap(({ content }) => [...content.origins]));
}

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

/** GHC's answers to the wildcards of one load. Each method gives them in the order in which the wildcards are written. */
export class WildcardAnswers {
  private readonly byEdit: Map<TextEdit | undefined, WildcardAnswer[]>;

  constructor(diagnostics: MappedDiagnostic[]) {
    const answers = ofKind('wildcard', diagnostics).sort(
      ({ place: left }, { place: right }) =>
        (left?.line ?? 0) - (right?.line ?? 0) || (left?.column ?? 0) - (right?.column ?? 0),
    );
    this.byEdit = groupBy(answers, ({ edit }) => edit);
  }

  /** For the wildcards that an edit has put into the copy. */
  inEdit(edit: TextEdit | undefined): WildcardAnswer[] {
    return (edit && this.byEdit.get(edit)) ?? [];
  }

  /** For those that the user has written. */
  inText(range: Range): WildcardAnswer[] {
    return this.byEdit.get(undefined)?.filter(({ offset }) => contains(range, offset)) ?? [];
  }

  /** The whole type of a binding, for an edit that gives it the signature `_` or `_ => _`. */
  typeOf(name: string, edit: TextEdit): ProbedType | undefined {
    const answers = this.inEdit(edit);
    const last = answers.at(-1);
    if (!last) return undefined;
    // Each message names its variables afresh, so the whole type is taken from a single one if possible.
    const type =
      last.content.bindings.get(name) ?? answers.map(({ content }) => `(${content.type})`).join(' => ');
    return { type, origins: originsOf(answers) };
  }
}

/** For each type variable that some answers mention, what binds it. */
export function originsOf(answers: WildcardAnswer[]): Map<string, Origin> {
  return new Map(answers.flatMap(({ content }) => [...content.origins]));
}

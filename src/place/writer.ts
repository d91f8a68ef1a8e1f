import type { TextEdit } from '../read/edits';
import { hasExtension } from '../read/language';
import type { SourceModule } from '../read/module';
import { signedNameNodes } from '../read/names';
import { signatureStyle } from '../read/style';
import { type Node, rangeOf, trimmed } from '../read/syntax';
import { layOutSignature, type SignatureStyle } from '../types/layout';
import { printType, segmentsOf } from '../types/print';
import { prefixForm, type Type } from '../types/type';
import { newLineAt } from './lines';
import { reviseAroundComments, typeRange } from './revise';
import type { Slot } from './signatures';

export interface Subject {
  name: string;
  isPattern: boolean;
}

/** Writes signatures into a module, in its own style. */
export class SignatureWriter {
  readonly style: SignatureStyle;
  private readonly hasUnboxedSyntax: boolean;

  constructor(
    private readonly module: SourceModule,
    private readonly width: number,
    language: string[],
  ) {
    this.style = signatureStyle(module);
    this.hasUnboxedSyntax = ['UnboxedTuples', 'UnboxedSums'].some((name) =>
      hasExtension(module, language, name),
    );
  }

  oneLine(subject: Subject, type: Type): string {
    return layOutSignature(this.subjectText(subject), type, this.style, Infinity).join('');
  }

  insert(slot: Slot, subject: Subject, type: Type): TextEdit[] {
    return [slot.insert(this.layOut(this.subjectText(subject), type, slot.offset))];
  }

  /** Gives one of the user's signatures another type, and leaves its comments. */
  replace(signature: Node, type: Type): TextEdit[] {
    const { module, style } = this;
    const range = trimmed(module.code, rangeOf(signature));
    const code = module.codeOf(range);
    if (code !== module.program.slice(range.start, range.end)) {
      return reviseAroundComments(module, signature, segmentsOf(type, style.symbols));
    }
    const [subject, another] = signedNameNodes(signature);
    const lines = this.layOut(subject?.text ?? '', type, range.start);
    // The names of a shared signature are left to the edits that take the others out.
    if (another || (lines.length === 1 && !code.includes('\n'))) {
      return [{ ...typeRange(module, signature), text: printType(type, style.symbols) }];
    }
    return [{ ...range, text: lines.join(newLineAt(module, range.start)) }];
  }

  private subjectText({ name, isPattern }: Subject): string {
    return (isPattern ? 'pattern ' : '') + prefixForm(name, this.hasUnboxedSyntax);
  }

  private layOut(subject: string, type: Type, offset: number): string[] {
    return layOutSignature(
      subject,
      type,
      this.style,
      this.width - this.module.lines.layoutColumn(offset) + 1,
    );
  }
}

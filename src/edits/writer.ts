import type { TextEdit } from '../syntax/edits';
import { hasExtension } from '../syntax/language';
import type { SourceModule } from '../syntax/module';
import { signedNameNodes } from '../syntax/names';
import { type Node, rangeOf, trimmed } from '../syntax/parse';
import { signatureStyle } from '../syntax/style';
import { layOutSignature, type SignatureStyle } from '../types/layout';
import { printType } from '../types/print';
import { prefixForm, type Type } from '../types/type';
import { newLineAt } from './lines';
import { type ArgumentOrigins, revise } from './revise';
import { typeRange } from './signature-parts';
import type { Slot } from './signatures';

export interface Subject {
  name: string;
  isPattern: boolean;
  /** Set if the type is the context and head of an instance. */
  isInstance?: boolean;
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
    if (subject.isInstance) return `instance ${printType(type, this.style.symbols)}`;
    return layOutSignature(this.subjectText(subject), type, this.style, Infinity).join('');
  }

  /** A name's existing signature on one line, without its comments. */
  asWritten(subject: Subject, signature: Node): string {
    const type = this.module.codeOf(typeRange(this.module, signature)).replace(/\s+/g, ' ');
    return this.oneLine(subject, { kind: 'literal', text: type });
  }

  insert(slot: Slot, subject: Subject, type: Type): TextEdit[] {
    return [slot.insert(this.layOut(this.subjectText(subject), type, slot.offset))];
  }

  /** Changes the type of an existing signature, keeping its layout. A single line that is too long is wrapped like a new one. */
  replace(signature: Node, type: Type, sources?: ArgumentOrigins): TextEdit[] {
    const { module, style } = this;
    const range = trimmed(module.code, rangeOf(signature));
    const text = module.program.slice(range.start, range.end);
    const [subject, another] = signedNameNodes(signature);
    const isBare = !another && !text.includes('\n') && text === module.codeOf(range);
    const lines = isBare ? this.layOut(subject?.text ?? '', type, range.start) : [];
    if (lines.length > 1) return [{ ...range, text: lines.join(newLineAt(module, range.start)) }];
    return [revise(module, signature, type, style.symbols, sources)];
  }

  private subjectText({ name, isPattern }: Subject): string {
    return (isPattern ? 'pattern ' : '') + prefixForm(name, this.hasUnboxedSyntax);
  }

  private layOut(subject: string, type: Type, offset: number): string[] {
    const remainingWidth = this.width - this.module.lines.layoutColumn(offset) + 1;
    return layOutSignature(subject, type, this.style, remainingWidth);
  }
}

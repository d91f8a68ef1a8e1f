import { groupBy } from '../collections';
import type { SignatureStyle } from '../types/layout';
import { ASCII } from '../types/print';
import type { SourceModule } from './module';

const DEFAULT_INDENT = 2;
/** A deeper indent is taken to be alignment with the line above. */
const WIDEST_INDENT = 4;

/** Infers how the file formats its signatures. Where it has no examples, the defaults are ormolu's. */
export function signatureStyle(module: SourceModule): SignatureStyle {
  const textsOf = (wanted: 'signature' | 'binding'): string[] =>
    module.declarations.filter(({ kind }) => kind === wanted).map((one) => module.codeOf(one));
  const texts = textsOf('signature');
  const evidence = texts.length > 0 ? texts.join('\n') : module.code;
  const count = (text: string): number => evidence.split(text).length - 1;
  const prefers = (unicode: string, ascii: string, otherwise: boolean): boolean =>
    count(unicode) + count(ascii) === 0 ? otherwise : count(unicode) > count(ascii);
  const colons = prefers('∷', '::', false);
  const arrow = prefers('→', '->', colons);

  const wrapped = texts.filter((text) => text.includes('\n'));
  const leading = wrapped.filter((text) => /\n\s*(::|->|=>|∷|→|⇒)/.test(text));
  const isLeading = leading.length * 2 > wrapped.length;
  const typical = wrapped.filter((text) => leading.includes(text) === isLeading);
  const belowName = typical.filter((text) => !/^.*(::|∷)[ \t]*\S/.test(text));
  const margin = module.lines.layoutColumn(module.bodyStart?.start ?? 0) - 1;
  return {
    symbols: {
      colons: colons ? '∷' : ASCII.colons,
      arrow: arrow ? '→' : ASCII.arrow,
      implies: prefers('⇒', '=>', arrow) ? '⇒' : ASCII.implies,
      forall: prefers('∀', 'forall', colons) ? '∀ ' : ASCII.forall,
    },
    arrows: isLeading ? 'leading' : 'trailing',
    hanging: belowName.length * 2 < typical.length,
    indent: commonIndent(belowName, margin) ?? commonIndent(textsOf('binding'), margin) ?? DEFAULT_INDENT,
  };
}

/** The commonest indent of the second line of these declarations. */
function commonIndent(texts: string[], margin: number): number | undefined {
  const indents = texts
    .map((text) => (/\n( +)\S/.exec(text)?.[1]?.length ?? 0) - margin)
    .filter((indent) => indent > 1 && indent <= WIDEST_INDENT);
  const tallies = [...groupBy(indents, (indent) => indent).values()];
  return tallies.sort((left, right) => right.length - left.length)[0]?.[0];
}

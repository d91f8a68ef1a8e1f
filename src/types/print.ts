import { isOperator } from '../lexical';
import { type Binder, CLOSING, type Name, prefixForm, type Type } from './type';

export interface Symbols {
  colons: string;
  arrow: string;
  implies: string;
  forall: string;
}

export const ASCII: Symbols = { colons: '::', arrow: '->', implies: '=>', forall: 'forall ' };

/**
 * A part of a type with the delimiter after it. `forall a. C a => a -> b` has the segments `forall a` `.`, `C a` `=>`,
 * `a` `->`, and `b` with no delimiter.
 */
export interface Segment {
  text: string;
  delimiter: string;
}

/** Precedence levels. A type is put in parentheses where its position requires a higher level than its own. */
const LEVEL = { annotated: 0, arrow: 1, infix: 2, apply: 3, atom: 4 };

export function printType(type: Type, symbols: Symbols = ASCII): string {
  return print(type, LEVEL.arrow, symbols);
}

export function segmentsOf(type: Type, symbols: Symbols): Segment[] {
  switch (type.kind) {
    case 'forall': {
      const text = symbols.forall + type.binders.map((binder) => printBinder(binder, symbols)).join(' ');
      return [{ text, delimiter: type.visible ? symbols.arrow : '.' }, ...segmentsOf(type.body, symbols)];
    }
    case 'context':
      return [
        { text: printContext(type.constraints, symbols), delimiter: symbols.implies },
        ...segmentsOf(type.body, symbols),
      ];
    case 'function': {
      const multiplicity = type.multiplicity ? `%${print(type.multiplicity, LEVEL.atom, symbols)} ` : '';
      return [
        { text: print(type.from, LEVEL.infix, symbols), delimiter: multiplicity + symbols.arrow },
        ...segmentsOf(type.to, symbols),
      ];
    }
    default:
      return [{ text: printType(type, symbols), delimiter: '' }];
  }
}

export function withDelimiter({ text, delimiter }: Segment): string {
  return delimiter === '' || delimiter === '.' ? text + delimiter : `${text} ${delimiter}`;
}

export function printName({ qualifier, base }: Name): string {
  return qualifier === undefined ? base : `${qualifier}.${base}`;
}

function print(type: Type, minLevel: number, symbols: Symbols): string {
  const parens = (level: number, text: string): string => (level < minLevel ? `(${text})` : text);
  switch (type.kind) {
    case 'name':
      return tickOf(type) + (isOperator(type.base) ? printPrefixOperator(type) : printName(type));
    case 'variable':
      return type.name;
    case 'literal':
      return type.text;
    case 'kindArgument':
      return `@${print(type.type, LEVEL.atom, symbols)}`;
    case 'apply':
      return parens(
        LEVEL.apply,
        [type.head, ...type.args].map((t) => print(t, LEVEL.atom, symbols)).join(' '),
      );
    case 'infix': {
      const parts = type.parts.map((part, index) =>
        index % 2 === 0 ? print(part, LEVEL.apply, symbols) : printOperator(part, symbols),
      );
      return parens(LEVEL.infix, parts.join(' '));
    }
    case 'forall':
    case 'context':
    case 'function':
      return parens(LEVEL.arrow, segmentsOf(type, symbols).map(withDelimiter).join(' '));
    case 'implicit':
      return parens(LEVEL.arrow, `${type.name} ${symbols.colons} ${printType(type.type, symbols)}`);
    case 'annotated': {
      const annotation = printType(type.annotation, symbols);
      return parens(
        LEVEL.annotated,
        `${print(type.type, LEVEL.infix, symbols)} ${symbols.colons} ${annotation}`,
      );
    }
    case 'brackets':
      return printBrackets(type, symbols);
  }
}

function printBrackets({ opening, separator, items }: Type & { kind: 'brackets' }, symbols: Symbols): string {
  const inside = items.map((item) => printType(item, symbols)).join(separator === ',' ? ', ' : ' | ');
  if (opening === '(#') return inside ? `(# ${inside} #)` : '(# #)';
  // Without the space, `'['A]` would begin with a character literal.
  const gap = opening.startsWith("'") && inside.startsWith("'") ? ' ' : '';
  return opening + gap + inside + CLOSING[opening];
}

function printPrefixOperator(name: Name): string {
  return name.qualifier === undefined ? prefixForm(name.base) : `(${printName(name)})`;
}

function printOperator(operator: Type, symbols: Symbols): string {
  if (operator.kind === 'name' && isOperator(operator.base)) return tickOf(operator) + printName(operator);
  return `\`${printType(operator, symbols)}\``;
}

function printContext(constraints: Type[], symbols: Symbols): string {
  const [only, second] = constraints;
  if (only && !second) return print(only, LEVEL.apply, symbols);
  return `(${constraints.map((constraint) => printType(constraint, symbols)).join(', ')})`;
}

function printBinder({ name, annotation, inferred }: Binder, symbols: Symbols): string {
  const text = annotation ? `${name} ${symbols.colons} ${printType(annotation, symbols)}` : name;
  if (inferred) return `{${text}}`;
  return annotation ? `(${text})` : text;
}

function tickOf(name: Name): string {
  return name.promoted ? "'" : '';
}

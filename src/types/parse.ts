import { type Token, tokenize, TypeSyntaxError } from './tokens';
import { type Binder, CLOSING, named, type Opening, type Type } from './type';

export const MAX_NESTING = 500;

export class TypeTooDeepError extends Error {}

/** Parses a type, either printed by GHC or from source code. Comments must have been blanked. */
export function parseType(source: string): Type {
  return new TypeParser(tokenize(source)).whole();
}

/**
 * Like `parseType`, but returns undefined on failure. The user's types may have syntax that GHC never prints and that
 * this parser does not support, and callers leave those alone.
 */
export function parseTypeIfPossible(source: string): Type | undefined {
  try {
    return parseType(source);
  } catch (error) {
    if (error instanceof TypeSyntaxError || error instanceof TypeTooDeepError) return undefined;
    throw error;
  }
}

class TypeParser {
  private position = 0;
  private depth = 0;

  constructor(private readonly tokens: Token[]) {}

  whole(): Type {
    const type = this.annotated();
    if (this.peek()) this.fail();
    return type;
  }

  private annotated(): Type {
    const type = this.type();
    return this.accept('::') ? { kind: 'annotated', type, annotation: this.type() } : type;
  }

  private type(): Type {
    if (++this.depth > MAX_NESTING) throw new TypeTooDeepError();
    const type = this.accept('forall') ? this.forall() : (this.implicitParameter() ?? this.arrows());
    this.depth--;
    return type;
  }

  private forall(): Type {
    const binders: Binder[] = [];
    while (!this.at('.') && !this.at('->')) binders.push(this.binder());
    return { kind: 'forall', binders, visible: this.next().text === '->', body: this.type() };
  }

  private binder(): Binder {
    const inferred = this.accept('{');
    const bracketed = inferred || this.accept('(');
    if (this.peek()?.kind !== 'variable') this.fail();
    const binder: Binder = { name: this.next().text, inferred };
    if (bracketed && this.accept('::')) binder.annotation = this.type();
    if (bracketed) this.expect(inferred ? '}' : ')');
    return binder;
  }

  private implicitParameter(): Type | undefined {
    if (this.peek()?.kind !== 'implicit') return undefined;
    const name = this.next().text;
    this.expect('::');
    return { kind: 'implicit', name, type: this.type() };
  }

  private arrows(): Type {
    const from = this.infix();
    if (this.accept('=>')) return { kind: 'context', constraints: constraintsIn(from), body: this.type() };
    if (this.accept('->')) return { kind: 'function', from, to: this.type() };
    if (this.accept('⊸')) {
      return { kind: 'function', from, multiplicity: { kind: 'literal', text: '1' }, to: this.type() };
    }
    if (!this.accept('%')) return from;
    const multiplicity = this.atom();
    this.expect('->');
    return { kind: 'function', from, multiplicity, to: this.type() };
  }

  private infix(): Type {
    const first = this.application();
    const parts = [first];
    for (let operator = this.operator(); operator; operator = this.operator()) {
      parts.push(operator, this.application());
    }
    return parts.length === 1 ? first : { kind: 'infix', parts };
  }

  private operator(): Type | undefined {
    const token = this.peek();
    if (token?.kind === 'operator') {
      this.next();
      return token.name;
    }
    if (!this.accept('`')) return undefined;
    const operator = this.atom();
    this.expect('`');
    return operator;
  }

  private application(): Type {
    const head = this.atom();
    const args: Type[] = [];
    for (;;) {
      if (this.accept('@')) args.push({ kind: 'kindArgument', type: this.atom() });
      // A `*` between two operands is multiplication. Anywhere else it is the kind `Type`.
      else if (startsAtom(this.peek()) || (this.at('*') && !startsAtom(this.peek(1)))) args.push(this.atom());
      else if (args.length === 0) return head;
      else {
        return head.kind === 'apply'
          ? { ...head, args: [...head.args, ...args] }
          : { kind: 'apply', head, args };
      }
    }
  }

  private atom(): Type {
    if (this.accept('*')) return named('Type', 'Data.Kind');
    if (!startsAtom(this.peek())) this.fail();
    const token = this.next();
    if (token.kind === 'name') return token.name;
    if (token.kind === 'variable') return { kind: 'variable', name: token.text };
    if (token.kind === 'literal') return { kind: 'literal', text: token.text };
    return this.brackets(token.text as Opening);
  }

  private brackets(opening: Opening): Type {
    const inside = this.peek();
    if (opening.endsWith('(') && inside?.kind === 'operator' && this.peek(1)?.text === ')') {
      this.position += 2;
      return { ...inside.name, promoted: inside.name.promoted || opening === "'(" };
    }
    const items = this.at(CLOSING[opening]) ? [] : [this.annotated()];
    const separator = this.at('|') ? '|' : ',';
    while (this.accept(separator)) items.push(this.annotated());
    this.expect(CLOSING[opening]);
    const [only, second] = items;
    return opening === '(' && only && !second ? only : { kind: 'brackets', opening, separator, items };
  }

  private peek(ahead = 0): Token | undefined {
    return this.tokens[this.position + ahead];
  }

  private next(): Token {
    const token = this.peek() ?? this.fail();
    this.position++;
    return token;
  }

  private at(text: string): boolean {
    return this.peek()?.text === text;
  }

  private accept(text: string): boolean {
    const found = this.at(text);
    if (found) this.position++;
    return found;
  }

  private expect(text: string): void {
    if (!this.accept(text)) this.fail();
  }

  private fail(): never {
    const token = this.peek();
    throw new TypeSyntaxError(token ? `unexpected "${token.text}"` : 'unexpected end');
  }
}

function startsAtom(token: Token | undefined): boolean {
  if (token?.kind === 'punctuation') return token.text in CLOSING;
  return token?.kind === 'name' || token?.kind === 'variable' || token?.kind === 'literal';
}

function constraintsIn(type: Type): Type[] {
  // GHC prints an empty context on its own as `() :: Constraint`.
  if (type.kind === 'annotated') return constraintsIn(type.type);
  return type.kind === 'brackets' && type.opening === '(' ? type.items.flatMap(constraintsIn) : [type];
}

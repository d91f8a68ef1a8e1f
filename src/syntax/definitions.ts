import { remember } from '../collections';
import type { Fixity } from '../types/fixity';
import { type Definition, parseDefinition } from '../types/synonyms';
import type { Name } from '../types/type';
import { type Declaration, signatureNode } from './declarations';
import type { SourceModule } from './module';
import { bareName, signedNameNodes } from './names';
import { type Node, rangeOf } from './parse';

/** A data constructor, field, method or foreign import. */
export interface Member {
  /** Its type, as source text. */
  type: string;
  /** For a record constructor, its field names in the order of its parameters. */
  fields?: string[];
}

/** The typo is in tree-sitter-haskell's grammar. */
const SYNONYM = 'type_synomym';
const TYPE_DECLARATIONS = ['data_type', 'newtype', 'class', 'type_family', 'data_family'];

/**
 * Looks up names in a module's own declarations. For speed, it only walks the syntax tree of a declaration whose text
 * contains the name.
 */
export class Definitions {
  private readonly others: { declaration: Declaration; code: string }[];
  private readonly members = new Map<Declaration, Map<string, Member>>();

  constructor(private readonly module: SourceModule) {
    this.others = module.declarations
      .filter(({ kind }) => kind === 'other')
      .map((declaration) => ({ declaration, code: module.codeOf(declaration) }));
  }

  /** The module's type synonyms, except those inside a CPP conditional. */
  synonyms(): Definition[] {
    return this.others
      .filter(({ declaration, code }) => /^type\s/.test(code) && declaration.node?.type === SYNONYM)
      .filter(({ declaration }) => !this.module.isConditional(declaration.start))
      .flatMap(({ code }) => parseDefinition(code.slice('type'.length)) ?? []);
  }

  /** The head of a data type, newtype, class or family as source text, such as `Tree a` or `Eq a => Ord a`. */
  head(name: string): string | undefined {
    return this.nodesMentioning(name)
      .filter((node) => TYPE_DECLARATIONS.includes(node.type))
      .map((node) => this.headOf(node))
      .find((head) => head.name === name)?.text;
  }

  /** Whether the module defines a type with this name or, if the name is promoted, a data constructor. */
  defines({ base, promoted }: Name): boolean {
    if (promoted) return this.member(base) !== undefined;
    return this.nodesMentioning(base).some(
      (node) => [...TYPE_DECLARATIONS, SYNONYM].includes(node.type) && this.headOf(node).name === base,
    );
  }

  /** Whether the module declares a type family or a data family with this name, in a class or outside. */
  isFamily(name: string): boolean {
    return this.nodesMentioning(name)
      .flatMap((node) => node.descendantsOfType(['type_family', 'data_family']))
      .some((node) => this.headOf(node).name === name);
  }

  /** The type or class that a declaration defines, with its constructors, fields and methods. */
  namesIn({ node }: Declaration): string[] {
    if (!node || ![...TYPE_DECLARATIONS, SYNONYM].includes(node.type)) return [];
    return [this.headOf(node).name, ...this.membersOf(node).map(([name]) => name)];
  }

  /** The source text after the `::` of a signature. */
  typeIn(signature: Declaration): string | undefined {
    const type = signatureNode(signature)?.childForFieldName('type');
    return type ? this.textOf(type) : undefined;
  }

  /** The declared type of a value: from its signature, or from the data type, class or foreign import that has it. */
  member(name: string): Member | undefined {
    const [signature] = this.module.signaturesOf(name);
    const type = signature && this.typeIn(signature);
    if (type !== undefined) return { type };
    for (const { declaration, code } of this.others) {
      const { node } = declaration;
      if (!node || !code.includes(name)) continue;
      const member = remember(this.members, declaration, () => new Map(this.membersOf(node))).get(name);
      if (member) return member;
    }
    return undefined;
  }

  fixity(operator: string): Fixity | undefined {
    const found = this.others.find(
      ({ declaration, code }) =>
        code.startsWith('infix') && this.module.wordsOf(declaration).includes(operator),
    );
    const [, side, precedence = '9'] = /^infix([lr]?)\s+(\d)?/.exec(found?.code ?? '') ?? [];
    return side === undefined ? undefined : { side: side as Fixity['side'], precedence: Number(precedence) };
  }

  isDeprecated(name: string): boolean {
    return this.module.declarations.some((declaration) => {
      if (declaration.kind !== 'pragma') return false;
      const subjects = /^\{-#\s*(?:DEPRECATED|WARNING)\s([^"[]*)/i.exec(this.module.codeOf(declaration))?.[1];
      return subjects?.split(/[\s,()]+/).includes(name);
    });
  }

  private nodesMentioning(name: string): Node[] {
    return this.others.flatMap(({ declaration, code }) => (code.includes(name) && declaration.node) || []);
  }

  private headOf(node: Node): { name: string; text: string } {
    const infix = node.namedChildren.find(({ type }) => type === 'infix');
    const name = node.childForFieldName('name') ?? infix?.childForFieldName('operator');
    const context = node.type === 'class' ? node.childForFieldName('context') : null;
    const parts = [context, ...(infix ? [infix] : [name, node.childForFieldName('patterns')])];
    return {
      name: bareName(name?.text ?? ''),
      text: parts.map((part) => (part ? this.textOf(part) : '')).join(' '),
    };
  }

  private membersOf(node: Node): [string, Member][] {
    if (node.type === 'class' || node.type === 'foreign_import') {
      const items = (node.childForFieldName('declarations') ?? node).namedChildren;
      return items
        .filter(({ type }) => type === 'signature')
        .flatMap((signature) =>
          this.underEachName(signedNameNodes(signature), { type: this.typeText(signature) }),
        );
    }
    if (node.type !== 'data_type' && node.type !== 'newtype') return [];
    const constructors = (node.childForFieldName('constructors') ?? node).childrenForFieldName('constructor');
    const { text: result } = this.headOf(node);
    return constructors.flatMap((constructor) => this.constructorMembers(constructor, result));
  }

  private constructorMembers(node: Node, declared: string): [string, Member][] {
    const form = node.childForFieldName('constructor') ?? node;
    const names = (form.childForFieldName('names') ?? form).childrenForFieldName('name');
    const gadt = form.type === 'gadt_constructor' ? form.childForFieldName('type') : null;
    const result = gadt ? this.typeText(gadt) : declared;
    const fields = form
      .descendantsOfType('field')
      .flatMap((field) =>
        field
          .childrenForFieldName('name')
          .map(({ text }) => ({ name: bareName(text), type: this.typeText(field) })),
      );
    const operands = ['left_operand', 'right_operand', 'field'].flatMap((role) =>
      form.childrenForFieldName(role),
    );
    const parameters =
      fields.length > 0 ? fields.map(({ type }) => type) : operands.map((one) => this.textOf(one));
    return [
      ...this.underEachName([...names, ...form.childrenForFieldName('operator')], {
        type: [...parameters.map((type) => `(${type})`), result].join(' -> '),
        fields: fields.map(({ name }) => name),
      }),
      ...fields.map(({ name, type }): [string, Member] => [name, { type: `${result} -> ${type}` }]),
    ];
  }

  private underEachName(names: Node[], member: Member): [string, Member][] {
    return names.map(({ text }) => [bareName(text), member]);
  }

  private typeText(node: Node): string {
    return this.textOf(node.childrenForFieldName('type').at(-1) ?? node);
  }

  /** The text of a type without pragmas and strictness annotations: `{-# UNPACK #-} !Int` gives `Int`. */
  private textOf(node: Node): string {
    return this.module.codeOf(rangeOf(node)).replace(/\{-#.*?#-\}|(?<=^|[\s(}])[!~](?=[\p{L}([])/gu, '');
  }
}

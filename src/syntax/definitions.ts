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
  /** As source text. */
  type: string;
  /** For a record's constructor, the field that each of its parameters is. */
  fields?: string[];
}

/** The grammar misspells it. */
const SYNONYM = 'type_synomym';
const TYPE_DECLARATIONS = ['data_type', 'newtype', 'class', 'type_family', 'data_family'];

/** What a module's own declarations say about a name. Only those that mention the name are ever read. */
export class Definitions {
  private readonly others: { declaration: Declaration; code: string }[];
  private readonly members = new Map<Declaration, Map<string, Member>>();

  constructor(private readonly module: SourceModule) {
    this.others = module.declarations
      .filter(({ kind }) => kind === 'other')
      .map((declaration) => ({ declaration, code: module.codeOf(declaration) }));
  }

  /** Each `Name a = meaning` that holds in every configuration. */
  synonyms(): Definition[] {
    return this.others
      .filter(({ declaration, code }) => /^type\s/.test(code) && declaration.node?.type === SYNONYM)
      .filter(({ declaration }) => !this.module.isConditional(declaration.start))
      .flatMap(({ code }) => parseDefinition(code.slice('type'.length)) ?? []);
  }

  /** `Name a b`, for a type or class that is no synonym. */
  head(name: string): string | undefined {
    return this.nodesMentioning(name)
      .filter((node) => TYPE_DECLARATIONS.includes(node.type))
      .map((node) => this.headOf(node))
      .find((head) => head.name === name)?.text;
  }

  /** Whether the module has a type, or for a promoted name a data constructor, of its own under this name. */
  defines({ base, promoted }: Name): boolean {
    if (promoted) return this.member(base) !== undefined;
    return this.nodesMentioning(base).some(
      (node) => [...TYPE_DECLARATIONS, SYNONYM].includes(node.type) && this.headOf(node).name === base,
    );
  }

  /** The type in a signature, without its names. */
  typeIn(signature: Declaration): string | undefined {
    const type = signatureNode(signature)?.childForFieldName('type');
    return type ? this.textOf(type) : undefined;
  }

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

  /** Without pragmas and marks of strictness. */
  private textOf(node: Node): string {
    return this.module.codeOf(rangeOf(node)).replace(/\{-#.*?#-\}|(?<=^|[\s(}])[!~](?=[\p{L}([])/gu, '');
  }
}

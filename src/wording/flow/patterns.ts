import { remember } from '../../collections';
import { splitQualified } from '../../lexical';
import type { Written } from '../../scope/namespace';
import type { SynonymTable } from '../../scope/synonym-table';
import { bareName } from '../../syntax/names';
import { type Node, rangeOf } from '../../syntax/parse';
import { associate } from '../../types/fixity';
import { appliedNode, called, flow, FlowNode, functionNode, instantiate } from './graph';

/** The flow nodes of the variables that are in scope at some point of a binding. */
export class LocalNodes {
  private readonly values = new Map<string, FlowNode>();

  constructor(private readonly outer?: LocalNodes) {}

  find(name: string): FlowNode | undefined {
    return this.values.get(name) ?? this.outer?.find(name);
  }

  /** Binding a name again returns the same node, so that all clauses of a function share it. */
  bind(name: string): FlowNode {
    return remember(this.values, name, () => Object.assign(new FlowNode(), { variable: name }));
  }
}

/** The name of a variable, constructor or operator, without any parentheses or backticks. */
export function writtenName(node: Node): Written {
  return splitQualified(bareName(node.text));
}

/** Builds flow nodes for patterns. It also holds the helpers that `Tracer` needs for expressions too. */
export abstract class PatternTracer {
  constructor(protected readonly synonymTable: SynonymTable) {}

  protected abstract expression(node: Node | null, locals: LocalNodes): FlowNode;

  /** Returns the node that the matched value flows into, and adds the pattern's variables to `locals`. */
  protected pattern(node: Node | null, locals: LocalNodes): FlowNode {
    const inner = (field = 'pattern'): FlowNode =>
      this.pattern(node?.childForFieldName(field) ?? null, locals);
    const each = (nodes: Node[]): FlowNode[] => nodes.map((child) => this.pattern(child, locals));
    switch (node?.type) {
      case 'variable':
        return locals.bind(node.text);
      case 'parens':
      case 'strict':
      case 'irrefutable':
        return inner();
      case 'as':
        return passedOn(inner('bind'), inner());
      case 'signature':
        return passedOn(this.annotation(node), inner());
      case 'view_pattern': {
        const viewed = new FlowNode();
        flow(called(this.expression(node.childForFieldName('expression'), locals), [viewed]), inner());
        return viewed;
      }
      case 'tuple':
        return appliedNode(each(node.childrenForFieldName('element')));
      case 'list':
        return appliedNode([passedOn(new FlowNode(), ...each(node.childrenForFieldName('element')))]);
      case 'apply': {
        const { head, args } = splitApplication(node);
        return this.matched(head, each(args));
      }
      case 'infix':
        return this.chain(
          node,
          (operand) => this.pattern(operand, locals),
          (operator, args) => this.matched(operator, args),
        );
      case 'record':
        return this.recordPattern(node, locals);
      case 'constructor':
        return this.matched(node, []);
      default:
        return new FlowNode();
    }
  }

  /** The flow node for the type after `::` in a signature or an annotation. */
  protected annotation(node: Node): FlowNode {
    const { namespace } = this.synonymTable;
    const written = node.childForFieldName('type');
    const type = written && namespace.read(namespace.module.codeOf(rangeOf(written)));
    return type ? instantiate({ type }, this.synonymTable) : new FlowNode();
  }

  protected declared(name: Written): FlowNode {
    if (name.base === ':') return consNode();
    const declared = this.synonymTable.namespace.declared(name);
    return declared ? instantiate(declared, this.synonymTable) : new FlowNode();
  }

  /**
   * Traces a chain of infix operators. tree-sitter nests every chain to the right, so this regroups it by
   * fixity.
   */
  protected chain(
    node: Node,
    operandOf: (operand: Node | null) => FlowNode,
    apply: (operator: Node, args: FlowNode[]) => FlowNode,
  ): FlowNode {
    const [operands, operators]: [FlowNode[], Node[]] = [[], []];
    let rest: Node | null = node;
    for (let operator; rest?.type === 'infix' && (operator = rest.childForFieldName('operator'));) {
      operands.push(operandOf(rest.childForFieldName('left_operand')));
      operators.push(operator);
      rest = rest.childForFieldName('right_operand');
    }
    return associate(
      [...operands, operandOf(rest?.type === 'infix' ? null : rest)],
      operators,
      (operator) => this.synonymTable.namespace.fixityOf(writtenName(operator)),
      (left, operator, right) => apply(operator, [left, right]),
    );
  }

  /**
   * The fields that a record pattern or expression names, or implies with `..`. `whole` and `field` are the
   * parameter and the result of the field's selector.
   */
  protected fieldsOf(
    record: Node,
    constructor: Node | null,
  ): { name: string; node?: Node; whole: FlowNode; field: FlowNode }[] {
    const nodes = record.childrenForFieldName('field');
    const named = nodes.flatMap((node) => {
      const field = node.childForFieldName('field');
      return field ? { written: writtenName(field), node } : [];
    });
    const all =
      constructor && named.length < nodes.length
        ? this.synonymTable.namespace.declared(writtenName(constructor))?.fields
        : [];
    const implied = (all ?? []).filter((base) => !named.some(({ written }) => written.base === base));
    return [...named, ...implied.map((base) => ({ written: { base }, node: undefined }))].map(
      ({ written, node }) => {
        const { p: whole = new FlowNode(), a: field = new FlowNode() } = this.declared(written).parts;
        return { name: written.base, node, whole, field };
      },
    );
  }

  private recordPattern(node: Node, locals: LocalNodes): FlowNode {
    const wholes = this.fieldsOf(node, node.childForFieldName('constructor')).map(
      ({ name, node: fieldNode, whole, field }) => {
        const pattern = fieldNode?.childForFieldName('pattern');
        flow(field, pattern ? this.pattern(pattern, locals) : locals.bind(name));
        return whole;
      },
    );
    return passedOn(new FlowNode(), ...wholes);
  }

  private matched(constructor: Node, args: FlowNode[]): FlowNode {
    return args.reduce(
      (rest, arg) => {
        if (rest.parts.p) flow(rest.parts.p, arg);
        return rest.parts.a ?? new FlowNode();
      },
      this.declared(writtenName(constructor)),
    );
  }
}

export function splitApplication(node: Node): { head: Node; args: Node[] } {
  const args: Node[] = [];
  let head = node;
  for (let callee; head.type === 'apply' && (callee = head.childForFieldName('function')); head = callee) {
    const argument = head.childForFieldName('argument');
    if (argument && argument.type !== 'type_application') args.unshift(argument);
  }
  return { head, args };
}

export function passedOn(value: FlowNode, ...sinks: FlowNode[]): FlowNode {
  for (const sink of sinks) flow(value, sink);
  return value;
}

/** The node for `(:)`. The resulting list is derived from the tail, and is not the same value. */
function consNode(): FlowNode {
  const element = new FlowNode();
  const [tail, list] = [appliedNode([element]), appliedNode([element])];
  flow(tail, list, true);
  return functionNode([element, tail], list);
}

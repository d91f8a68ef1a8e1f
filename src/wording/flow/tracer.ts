import { remember } from '../../collections';
import { bareName, definedNames, isBinding, signedNameNodes } from '../../syntax/names';
import type { Node } from '../../syntax/parse';
import { appliedNode, called, flow, FlowNode, functionNode, joined } from './graph';
import { LocalNodes, passedOn, PatternTracer, splitApplication, writtenName } from './patterns';

/** How values move through one top-level binding. */
export interface Trace {
  root: FlowNode;
  /** Its uses of unsigned top-level bindings, by name. */
  uses: Map<string, FlowNode[]>;
  /** Its local bindings, once for each clause. */
  locals: { name: string; start: number; end: number; value: FlowNode }[];
}

const MAX_DEPTH = 200;

/**
 * Builds the flow graph of a binding. Syntax that it does not know gives an unconnected node, never an error.
 */
export class Tracer extends PatternTracer {
  private readonly result: Trace = { root: new FlowNode(), uses: new Map(), locals: [] };
  private depth = 0;

  /** Traces the clauses of the binding `name`. */
  trace(name: string, clauses: Node[]): Trace {
    const { root } = this.result;
    const top = new LocalNodes();
    for (const clause of clauses.filter(isBinding)) this.define(clause, top);
    flow(top.bind(name), root);
    return this.result;
  }

  protected expression(node: Node | null, locals: LocalNodes): FlowNode {
    if (!node || this.depth > MAX_DEPTH) return new FlowNode();
    this.depth++;
    const value = this.traceExpression(node, locals);
    this.depth--;
    return value;
  }

  private traceExpression(node: Node, locals: LocalNodes): FlowNode {
    const field = (name: string, scope = locals): FlowNode =>
      this.expression(node.childForFieldName(name), scope);
    const each = (nodes: Node[]): FlowNode[] => nodes.map((child) => this.expression(child, locals));
    switch (node.type) {
      case 'variable':
      case 'constructor':
      case 'qualified':
      case 'prefix_id':
        return this.reference(node, locals);
      case 'parens':
        return field('expression');
      case 'signature':
        return annotated(field('expression'), this.annotation(node));
      case 'apply': {
        const { head, args } = splitApplication(node);
        return called(this.expression(head, locals), each(args));
      }
      case 'infix':
        return this.chain(
          node,
          (operand) => this.expression(operand, locals),
          (operator, args) => called(this.reference(operator, locals), args),
        );
      case 'left_section':
        return called(this.reference(node.lastNamedChild ?? node, locals), [field('left_operand')]);
      case 'right_section': {
        const left = new FlowNode();
        return functionNode(
          [left],
          called(this.reference(node.firstNamedChild ?? node, locals), [left, field('right_operand')]),
        );
      }
      case 'lambda': {
        const inner = new LocalNodes(locals);
        return functionNode(this.parameters(node, inner), field('expression', inner));
      }
      case 'lambda_case':
        return this.alternatives(node, locals);
      case 'case':
        return called(this.alternatives(node, locals), [this.expression(node.firstNamedChild, locals)]);
      case 'conditional':
        field('if');
        return joined([field('then'), field('else')]);
      case 'multi_way_if':
        return this.rightSide(node, locals);
      case 'let_in':
        return field('expression', this.localGroup(node.childForFieldName('binds'), locals));
      case 'do': {
        const monad = new FlowNode();
        return this.statements(node.childrenForFieldName('statement'), locals, monad).last;
      }
      case 'list_comprehension': {
        const qualifiers = node.childForFieldName('qualifiers')?.childrenForFieldName('qualifier') ?? [];
        return appliedNode([field('expression', this.statements(qualifiers, locals, new FlowNode()).scope)]);
      }
      case 'tuple':
        // A tuple section such as `(a,)` is not traced, since its elements do not show which one is missing.
        return /^\(\s*,|,\s*[,)]/.test(
          node.children.map(({ type }) => (type.length > 1 ? '_' : type)).join(''),
        )
          ? new FlowNode()
          : appliedNode(each(node.childrenForFieldName('element')));
      case 'list':
        return appliedNode([joined(each(node.namedChildren))]);
      case 'record':
        return this.record(node, locals);
      default:
        return new FlowNode();
    }
  }

  private reference(node: Node, locals: LocalNodes): FlowNode {
    const name = writtenName(node);
    const local = name.qualifier === undefined ? locals.find(name.base) : undefined;
    if (local) return joined([local]);
    const { namespace } = this.synonymTable;
    const { module } = namespace;
    const isUnsigned = module.clausesOf(name.base).length > 0 && !module.hasSignature(name.base);
    if (!isUnsigned || !namespace.isOwn(name)) return this.declared(name);
    const use = new FlowNode();
    remember(this.result.uses, name.base, () => []).push(use);
    return use;
  }

  /** Links a clause, or a pattern binding, to the variables of `scope` that it defines. */
  private define(clause: Node, scope: LocalNodes): void {
    const inner = new LocalNodes(scope);
    const pattern = clause.type === 'bind' ? clause.childForFieldName('pattern') : null;
    const subject = pattern ? this.pattern(pattern, scope) : scope.bind(definedNames(clause)[0] ?? '');
    flow(functionNode(this.parameters(clause, inner), this.rightSide(clause, inner)), subject);
  }

  private parameters(node: Node, locals: LocalNodes): FlowNode[] {
    const head = node.type === 'lambda' ? null : node.firstNamedChild;
    const earlier = head?.type === 'function_head_parens' ? this.parameters(head, locals) : [];
    const isInfix = head?.type === 'infix' && node.type !== 'bind';
    const operands = isInfix
      ? ['left_operand', 'right_operand'].map((side) => head.childForFieldName(side))
      : [];
    const patterns = [...operands, ...(node.childForFieldName('patterns')?.namedChildren ?? [])];
    return [...earlier, ...patterns.map((pattern) => this.pattern(pattern, locals))];
  }

  /** The result of a clause or an alternative, joined over all its guards. */
  private rightSide(node: Node, outer: LocalNodes): FlowNode {
    const locals = this.localGroup(node.childForFieldName('binds'), outer);
    const results = node.childrenForFieldName('match').map((match) => {
      const guards = match.childForFieldName('guards')?.childrenForFieldName('guard') ?? [];
      return this.expression(match.childForFieldName('expression'), this.statements(guards, locals).scope);
    });
    return joined(results);
  }

  /** The alternatives of a `case`, as a function. */
  private alternatives(node: Node, outer: LocalNodes): FlowNode {
    const alternatives = node.childForFieldName('alternatives')?.childrenForFieldName('alternative') ?? [];
    const clauses = alternatives.map((alternative) => {
      const locals = new LocalNodes(outer);
      const pattern = this.pattern(alternative.childForFieldName('pattern'), locals);
      return functionNode([pattern], this.rightSide(alternative, locals));
    });
    return joined(clauses);
  }

  private localGroup(group: Node | null, outer: LocalNodes): LocalNodes {
    if (!group) return outer;
    const locals = new LocalNodes(outer);
    const members = group.namedChildren;
    const bindings = members.filter(isBinding);
    for (const binding of bindings) {
      for (const name of definedNames(binding)) {
        this.result.locals.push({
          name,
          start: binding.startIndex,
          end: binding.endIndex,
          value: locals.bind(name),
        });
      }
    }
    for (const signature of members.filter(({ type }) => type === 'signature')) {
      for (const { text } of signedNameNodes(signature)) {
        flow(this.annotation(signature), locals.bind(bareName(text)));
      }
    }
    for (const binding of bindings) this.define(binding, locals);
    return locals;
  }

  /** Traces the statements of a `do` block or a comprehension. Without `monad`, it traces guards. */
  private statements(
    nodes: Node[],
    outer: LocalNodes,
    monad?: FlowNode,
  ): { scope: LocalNodes; last: FlowNode } {
    let [scope, last] = [outer, new FlowNode()];
    for (const node of nodes) {
      if (node.type === 'let') {
        scope = this.localGroup(node.childForFieldName('binds'), scope);
        continue;
      }
      const pattern = node.childForFieldName('pattern');
      const action = this.expression(
        pattern ? node.childForFieldName('expression') : node.firstNamedChild,
        scope,
      );
      if (pattern) scope = new LocalNodes(scope);
      const result = this.pattern(pattern, scope);
      last = monad ? appliedNode([result], monad) : result;
      flow(action, last);
    }
    return { scope, last };
  }

  /** Traces the construction or the update of a record. */
  private record(node: Node, locals: LocalNodes): FlowNode {
    const subject = node.childForFieldName('expression');
    const isConstruction = subject?.type === 'constructor';
    const wholes = this.fieldsOf(node, isConstruction ? subject : null).map(
      ({ name, node: fieldNode, whole, field }) => {
        const value = fieldNode?.childForFieldName('expression');
        flow(value ? this.expression(value, locals) : (locals.find(name) ?? new FlowNode()), field);
        return whole;
      },
    );
    return joined(
      isConstruction ? wholes : [passedOn(this.expression(subject, locals), ...wholes), ...wholes],
    );
  }
}

function annotated(value: FlowNode, type: FlowNode): FlowNode {
  flow(value, type);
  return type;
}

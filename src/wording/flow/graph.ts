import { remember } from '../../collections';
import type { Declared } from '../../scope/namespace';
import type { Synonym, SynonymTable } from '../../scope/synonym-table';
import { applicationOf } from '../../types/application';
import { WILDCARD } from '../../types/match';
import { printType } from '../../types/print';
import { bodyOf, constraintsOf } from '../../types/tidy';
import { parametersAndResult, transform, type Type, variablesOf } from '../../types/type';

/**
 * One letter of a `Path`: `p` for a parameter, `a` for a result or last argument, `f` for what is applied.
 */
export type Step = 'p' | 'f' | 'a';

/** How some declaration spells the type of a value. */
export interface DeclaredType extends Pick<Declared, 'home'> {
  type: Type;
  /** The synonym at its head, then the synonym that this expands to, and so on. Empty if it has none. */
  synonyms: Synonym[];
}

interface FlowEdge {
  node: FlowNode;
  /**
   * Set if the target is computed from the source, as `reverse xs` is from `xs`, and is not the same value.
   */
  isDerived: boolean;
}

/**
 * A node of the flow graph. It stands for the value of an expression or a pattern, or for a part of one, and
 * has the shape of that value's type.
 *
 * Unlike types in inference, nodes are never unified. They are only linked in the direction in which values
 * flow, so a `FilePath` is not confused with every `String` around it.
 */
export class FlowNode {
  readonly parts: Partial<Record<Step, FlowNode>> = {};
  readonly wholes: { node: FlowNode; step: Step }[] = [];
  readonly sources: FlowEdge[] = [];
  readonly sinks: FlowEdge[] = [];
  declaredAs?: DeclaredType;
  /** The variable that holds the value. */
  variable?: string;
}

export function flow(from: FlowNode, to: FlowNode, isDerived = false): void {
  from.sinks.push({ node: to, isDerived });
  to.sources.push({ node: from, isDerived });
}

/** A new node that all of these flow into, as the branches of an `if` flow into its result. */
export function joined(nodes: FlowNode[]): FlowNode {
  const joint = new FlowNode();
  for (const node of nodes) flow(node, joint);
  return joint;
}

export function functionNode(parameters: FlowNode[], result: FlowNode): FlowNode {
  return parameters.reduceRight((to, from) => compound('p', from, to), result);
}

/** The node for an applied type constructor, such as `Maybe a`. Lists and tuples are treated the same way. */
export function appliedNode(args: FlowNode[], head = new FlowNode()): FlowNode {
  return args.reduce((applied, arg) => compound('f', applied, arg), head);
}

/** The result of calling a function. */
export function called(callee: FlowNode, args: FlowNode[]): FlowNode {
  const result = new FlowNode();
  flow(callee, functionNode(args, result));
  return result;
}

function compound(step: Step, first: FlowNode, last: FlowNode): FlowNode {
  const node = new FlowNode();
  [node.parts[step], node.parts.a] = [first, last];
  first.wholes.push({ node: node, step });
  last.wholes.push({ node: node, step: 'a' });
  return node;
}

/**
 * Nested synonyms can double a type's size at each step. After so many expansions, the rest stay as they are
 * written.
 */
const MAX_EXPANSIONS = 200;

/** Builds fresh nodes for one use of a declared type. All occurrences of a type variable share a node. */
export function instantiate({ type, home }: Declared, synonymTable: SynonymTable): FlowNode {
  let expansions = 0;
  const build = (part: Type, variables: Map<string, FlowNode>): FlowNode => {
    if (part.kind === 'variable') return remember(variables, part.name, () => new FlowNode());
    if (part.kind === 'forall' || part.kind === 'context') return build(part.body, variables);
    if (part.kind === 'annotated') return build(part.type, variables);
    const each = (parts: Type[]): FlowNode[] => parts.map((child) => build(child, variables));
    const { head, args } = applicationOf(part);
    const synonym = synonymTable.synonymNamed(head);
    if (synonym && args.length >= synonym.parameters.length && ++expansions <= MAX_EXPANSIONS) {
      const nodes = each(args);
      const meaning = build(
        synonym.written,
        new Map(synonym.parameters.map((name, index) => [name, nodes[index] as FlowNode])),
      );
      meaning.declaredAs = { type: part, home, synonyms: [synonym, ...(meaning.declaredAs?.synonyms ?? [])] };
      return appliedNode(nodes.slice(synonym.parameters.length), meaning);
    }
    const node = plainNode(part, each);
    node.declaredAs = { type: part, home, synonyms: [] };
    return node;
  };
  const node = build(type, new Map());
  linkSameShapes(bodyOf(type), node);
  return makesNewValue(type) ? withDerivedResult(node) : node;
}

function plainNode(type: Type, each: (parts: Type[]) => FlowNode[]): FlowNode {
  if (type.kind === 'function') return functionNode(each([type.from]), each([type.to])[0] as FlowNode);
  if (type.kind === 'brackets') return appliedNode(each(type.items));
  const { head, args } = applicationOf(type);
  if (args.length === 0) return new FlowNode();
  const nodes = each(args);
  const node = appliedNode(nodes, head.kind === 'variable' ? each([head])[0] : undefined);
  // In `cat b c`, from the `(.)` of Control.Category, `cat` may be the function arrow and `b` its parameter.
  const parameter = head.kind === 'variable' ? nodes.at(-2) : undefined;
  if (parameter) {
    node.parts.p = parameter;
    parameter.wholes.push({ node: node, step: 'p' });
  }
  return node;
}

/**
 * Marks a polymorphic function's result as derived from each argument whose type has the same shape, as in
 * `reverse :: [a] -> [a]`.
 */
function linkSameShapes(type: Type, node: FlowNode): void {
  const parts = (part: Type): string =>
    printType(transform(part, (one) => (one.kind === 'variable' ? WILDCARD : one)));
  const parameters: [Type, FlowNode][] = [];
  for (let rest = node; type.kind === 'function' && rest.parts.p && rest.parts.a;) {
    parameters.push([type.from, rest.parts.p]);
    [type, rest] = [type.to, rest.parts.a];
    for (const [parameter, from] of parameters) {
      const isGeneric = parameter.kind !== 'variable' && variablesOf(parameter).length > 0;
      if (isGeneric && parameter.kind === type.kind && parts(parameter) === parts(type)) {
        flow(from, rest, true);
      }
    }
  }
}

/**
 * Whether the result is a constrained variable, as in `Semigroup a => a -> a -> a`. Such a function can build
 * a new value, whereas `a -> a` can only pass its argument on.
 */
function makesNewValue(type: Type): boolean {
  const [result, parameter] = parametersAndResult(bodyOf(type)).reverse();
  if (result?.kind !== 'variable' || !parameter) return false;
  return constraintsOf(type).some((constraint) => variablesOf(constraint).includes(result.name));
}

function withDerivedResult(node: FlowNode): FlowNode {
  const { p: parameter, a: rest } = node.parts;
  if (parameter && rest) return functionNode([parameter], withDerivedResult(rest));
  const result = new FlowNode();
  flow(node, result, true);
  return result;
}

import { remember } from '../../collections';
import type { Path } from '../../types/subterms';
import type { DeclaredType, FlowNode, Step } from './graph';

/** What a declaration or a variable calls a value that goes in or out of a binding. */
export interface FlowHint {
  /** Whether it is about another value, made of this one or a part of it: `"see " ++ path` is derived from `path`. */
  isDerived: boolean;
  /** Whether it was found in a caller, and not in the binding itself. */
  isInCaller: boolean;
  /** Whether the value comes from there, and does not go there. */
  isSource: boolean;
  declaredAs?: DeclaredType;
  variable?: string;
}

const MAX_STATES = 2000;
/** A recursive function can wrap a value more deeply on each round. */
const LONGEST_PATH = 16;

/** The value that is being followed is the part at `path` of what `node` describes. */
interface State {
  node: FlowNode;
  path: Path;
  /** Whether the node is followed to its sources. An argument flows the opposite way to its function. */
  isBackwards: boolean;
}

/**
 * Follows the value at a path of a binding's type through its body, whose node is `root`, and from its `uses` through
 * the callers. The hints about the very value come first, and among them those from the body.
 */
export function collectHints(root: FlowNode, uses: FlowNode[], path: Path): FlowHint[] {
  const hints: FlowHint[] = [];
  const seen = new Map<FlowNode, Set<string>>();
  let budget = MAX_STATES;

  /** Returns the states that lie beyond an edge to a derived value. */
  const search = (queue: State[], kind: Pick<FlowHint, 'isDerived' | 'isInCaller'>): State[] => {
    const derived: State[] = [];
    for (const state of queue) {
      const { node, isBackwards } = state;
      const visits = remember(seen, node, () => new Set());
      const key = `${isBackwards} ${state.path}`;
      if (visits.has(key) || budget-- <= 0) continue;
      visits.add(key);
      const { declaredAs, variable } = node;
      if (state.path === '' && (declaredAs ?? variable)) {
        hints.push({ ...kind, isSource: isBackwards, declaredAs, variable });
      }
      for (const edge of isBackwards ? node.sources : node.sinks) {
        (edge.isDerived && !kind.isDerived ? derived : queue).push({ ...state, node: edge.node });
      }
      queue.push(...partsAndWholes(state));
    }
    return derived;
  };

  const inBody = search(
    [true, false].map((isBackwards) => ({ node: root, path, isBackwards })),
    { isDerived: false, isInCaller: false },
  );
  const inCallers = search(
    uses.map((node) => ({ node, path, isBackwards: false })),
    { isDerived: false, isInCaller: true },
  );
  search(inBody, { isDerived: true, isInCaller: false });
  search(inCallers, { isDerived: true, isInCaller: true });
  return hints;
}

/** The same value, as seen from the part of the node that holds it, and from each larger type that has the node in it. */
function partsAndWholes({ node, path, isBackwards }: State): State[] {
  const across = (next: FlowNode, step: Step, nextPath: Path): State => ({
    node: next,
    path: nextPath,
    isBackwards: isBackwards !== (step === 'p'),
  });
  const first = path.charAt(0) as Step;
  const part = node.parts[first];
  return [
    ...(part ? [across(part, first, path.slice(1))] : []),
    ...(path.length < LONGEST_PATH
      ? node.wholes.map((whole) => across(whole.node, whole.step, whole.step + path))
      : []),
  ];
}

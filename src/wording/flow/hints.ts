import { remember } from '../../collections';
import type { Path } from '../../types/subterms';
import type { DeclaredType, FlowNode, Step } from './graph';

/** A declared type or a variable name that an argument or a result of a binding meets in the code. */
export interface FlowHint {
  /**
   * Set if the hint is about a related value and not the same one, as `"see " ++ path` is related to `path`.
   */
  isDerived: boolean;
  /** Whether it was found in a caller, and not in the binding itself. */
  isInCaller: boolean;
  /** Set if the value comes from the place of the hint. Otherwise it goes there. */
  isSource: boolean;
  declaredAs?: DeclaredType;
  variable?: string;
}

const MAX_STATES = 2000;
/** Bounds the search where a recursive function wraps a value more deeply on each call. */
const LONGEST_PATH = 16;

/** A step of the search. The value being followed is the part of `node` at `path`. */
interface State {
  node: FlowNode;
  path: Path;
  /** Whether edges are followed towards their sources. This flips at a parameter, which is contravariant. */
  isBackwards: boolean;
}

/**
 * Follows the value at `path` in a binding's type through the body, starting at `root`, and through the
 * callers, starting at `uses`. Hints about the value itself come before those about derived values, and
 * within each group the body's come first.
 */
export function collectHints(root: FlowNode, uses: FlowNode[], path: Path): FlowHint[] {
  const hints: FlowHint[] = [];
  const seen = new Map<FlowNode, Set<string>>();
  let budget = MAX_STATES;

  /**
   * Searches breadth first. Unless it is already following derived values, it stops at each derived edge and
   * returns the states behind those for a later pass.
   */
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

/** The other states for the same value: in the child node that holds it, and in each parent node. */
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

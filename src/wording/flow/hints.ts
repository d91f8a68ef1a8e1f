import { remember } from '../../collections';
import type { Path } from '../../types/subterms';
import type { DeclaredType, FlowNode, Step } from './graph';
import type { Trace } from './tracer';

/** What some declaration or variable calls a value. */
export interface FlowHint {
  /** 0 where the value comes straight from there or goes straight there. From `LIKE` on, it is another value. */
  distance: number;
  /** Whether the value comes from there, rather than goes there. */
  isSource: boolean;
  declaredAs?: DeclaredType;
  variable?: string;
}

/** The code that a search may pass through, by the name of each binding. */
export interface Surroundings {
  callees: ReadonlyMap<string, Trace>;
  /** Where other bindings use the one in question. */
  uses: FlowNode[];
}

/** To a value that stands beside this one, in a list, a comparison or a sum. */
export const LIKE = 3;
/** To a value that this one is made of, or that is made of it. */
export const DERIVED = 6;
const DISTANCES = {
  /** To where else the value goes. */
  otherSink: 2,
  /** To what else goes where the value does. */
  otherSource: LIKE,
  same: 0,
  like: LIKE,
  derived: DERIVED,
  caller: 1,
};
const MAX_DISTANCE = DERIVED + 1;
const MAX_STATES = 2000;
const MAX_CALLS = 4;

/** A path as a number, which is far cheaper to search with. Its first step is its last digit, and 0 is the empty one. */
const DIGITS: Record<Step, number> = { p: 1, f: 2, a: 3 };
const STEPS = [undefined, 'p', 'f', 'a'] as const;
const BASE = STEPS.length;
const PAST_LONGEST_PATH = BASE ** 16;

/** The calls that a search is inside of, the latest first. */
interface Call {
  use: FlowNode;
  root: FlowNode;
  outer?: Call;
  depth: number;
}

/** The value that is being followed is the part at `path` of what `term` describes. */
interface State {
  term: FlowNode;
  path: number;
  isUpstream: boolean;
  /** Whether the term is followed to its sources. An argument goes against the way that its function does. */
  isBackwards: boolean;
  call: Call | undefined;
}

/** Follows the value at a path of a binding's type both ways, and collects what it is called, the nearest first. */
export function collectHints(root: FlowNode, steps: Path, { callees, uses }: Surroundings): FlowHint[] {
  const path = [...steps].reduceRight((rest, step) => rest * BASE + DIGITS[step as Step], 0);
  if (path >= PAST_LONGEST_PATH) return [];
  const isArgument = steps.split('p').length % 2 === 0;
  const queues: State[][] = Array.from({ length: MAX_DISTANCE + 1 }, () => []);
  const start = (term: FlowNode, isBackwards: boolean, distance: number): unknown =>
    queues[distance]?.push({
      term,
      path,
      isUpstream: isBackwards !== isArgument,
      isBackwards,
      call: undefined,
    });
  start(root, !isArgument, 0);
  start(root, isArgument, 0);
  // Only outwards, since the binding itself has been heard.
  for (const use of uses) start(use, false, DISTANCES.caller);

  const hints: FlowHint[] = [];
  const seen = new Map<FlowNode, State[]>();
  let budget = MAX_STATES;
  queues.forEach((queue, distance) => {
    const reach = (next: State, cost: number): unknown => queues[distance + cost]?.push(next);
    for (const state of queue) {
      const { term, isUpstream, call } = state;
      const earlier = remember(seen, term, () => []);
      if (earlier.some((other) => isSame(state, other)) || budget-- <= 0) continue;
      if (
        state.path === 0 &&
        (term.declaredAs ?? term.variable) &&
        !earlier.some((other) => other.path === 0)
      ) {
        hints.push({
          distance,
          isSource: isUpstream,
          declaredAs: term.declaredAs,
          variable: call ? undefined : term.variable,
        });
      }
      earlier.push(state);
      moveOn(state, callees, reach);
    }
  });
  return hints;
}

function isSame(one: State, other: State): boolean {
  return one.path === other.path && one.isUpstream === other.isUpstream && one.call?.use === other.call?.use;
}

function moveOn(
  { term, path, isUpstream, isBackwards, call }: State,
  callees: Surroundings['callees'],
  reach: (next: State, cost: number) => unknown,
): void {
  for (const { term: next, edgeKind } of isBackwards ? term.sources : term.sinks) {
    reach({ term: next, path, isUpstream, isBackwards, call }, DISTANCES[edgeKind]);
  }
  const across = (next: FlowNode, step: Step, nextPath: number): unknown =>
    reach({ term: next, path: nextPath, isUpstream, isBackwards: isBackwards !== (step === 'p'), call }, 0);
  const first = STEPS[path % BASE];
  const part = first && term.parts[first];
  if (part) across(part, first, Math.floor(path / BASE));
  if (path * BASE < PAST_LONGEST_PATH) {
    for (const whole of term.wholes) across(whole.term, whole.step, path * BASE + DIGITS[whole.step]);
  }

  const root = isBackwards && term.use !== undefined ? callees.get(term.use)?.root : undefined;
  const depth = (call?.depth ?? 0) + 1;
  if (root && depth <= MAX_CALLS) {
    reach({ term: root, path, isUpstream, isBackwards, call: { use: term, root, outer: call, depth } }, 0);
  }
  if (!isBackwards && term === call?.root) {
    reach({ term: call.use, path, isUpstream, isBackwards, call: call.outer }, 0);
  }

  const turn = isUpstream ? DISTANCES.otherSink : DISTANCES.otherSource;
  reach({ term, path, isUpstream: !isUpstream, isBackwards: !isBackwards, call }, turn);
}

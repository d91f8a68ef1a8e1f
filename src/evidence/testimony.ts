import type { Path } from '../types/paths';
import type { Spelt, Step, Term } from './terms';
import type { Trace } from './tracer';

/** What some declaration or variable calls a value. */
export interface Testimony {
  /** 0 where the value comes straight from there or goes straight there. From `LIKE` on, it is another value. */
  distance: number;
  /** Whether the value comes from there, rather than goes there. */
  isSource: boolean;
  spelt?: Spelt;
  variable?: string;
}

/** The code that a search may pass through, by the name of each binding. */
export interface Surroundings {
  callees: ReadonlyMap<string, Trace>;
  /** Where other bindings use the one in question. */
  uses: Term[];
}

/** To a value that stands beside this one, in a list, a comparison or a sum. */
export const LIKE = 3;
/** To a value that this one is made of, or that is made of it. */
export const DERIVED = 6;
const DISTANCES = {
  /** To where else the value goes. */
  otherSink: 1,
  /** To what else goes where the value does. */
  otherSource: LIKE,
  same: 0,
  like: LIKE,
  derived: DERIVED,
  caller: 1,
};
const MAX_DISTANCE = DERIVED + 1;
const MAX_STATES = 2000;
const MAX_PATH = 16;
const MAX_CALLS = 4;

/** The calls that a search is inside of, the latest first. */
interface Call {
  use: Term;
  root: Term;
  outer?: Call;
  depth: number;
}

/** The value that is being followed is the part at `path` of what `term` describes. */
interface State {
  term: Term;
  path: Path;
  isUpstream: boolean;
  call?: Call;
}

/** Follows the value at a path of a binding's type both ways, and collects what it is called, the nearest first. */
export function testify(root: Term, path: Path, { callees, uses }: Surroundings): Testimony[] {
  const testimony: Testimony[] = [];
  const queues: State[][] = Array.from({ length: MAX_DISTANCE + 1 }, () => []);
  const seen = new Set<string>();
  const heard = new Set<Term>();
  const start = (term: Term, distance: number): void => {
    for (const isUpstream of [true, false]) queues[distance]?.push({ term, path, isUpstream });
  };
  start(root, 0);
  for (const use of uses) {
    // Only outwards, since the binding itself has been heard.
    queues[DISTANCES.caller]?.push({ term: use, path, isUpstream: isContravariant(path) });
  }

  queues.forEach((queue, distance) => {
    for (const state of queue) {
      const { term, isUpstream, call } = state;
      const key = `${term.id} ${state.path} ${isUpstream} ${call?.use.id}`;
      if (seen.has(key) || seen.size >= MAX_STATES) continue;
      seen.add(key);
      if (state.path === '' && !heard.has(term) && (term.spelt ?? term.variable)) {
        heard.add(term);
        testimony.push({
          distance,
          isSource: isUpstream,
          spelt: term.spelt,
          variable: call ? undefined : term.variable,
        });
      }
      for (const [next, cost] of movesFrom(state, callees)) queues[distance + cost]?.push(next);
    }
  });
  return testimony;
}

function movesFrom(state: State, callees: Surroundings['callees']): [State, number][] {
  const { term, path, isUpstream, call } = state;
  const moves: [State, number][] = [];
  const move = (change: Partial<State>, cost = 0): void => void moves.push([{ ...state, ...change }, cost]);

  // An argument goes against the way that its function does.
  const isBackwards = isUpstream !== isContravariant(path);
  for (const link of isBackwards ? term.sources : term.sinks) {
    move({ term: link.term }, DISTANCES[link.kinship]);
  }
  const part = term.parts[path.charAt(0) as Step];
  if (part) move({ term: part, path: path.slice(1) });
  if (path.length < MAX_PATH) {
    for (const whole of term.wholes) move({ term: whole.term, path: whole.step + path });
  }

  const root = isBackwards && term.use !== undefined ? callees.get(term.use)?.root : undefined;
  const depth = (call?.depth ?? 0) + 1;
  if (root && depth <= MAX_CALLS) move({ term: root, call: { use: term, root, outer: call, depth } });
  if (!isBackwards && term === call?.root) move({ term: call.use, call: call.outer });

  move({ isUpstream: !isUpstream }, isUpstream ? DISTANCES.otherSink : DISTANCES.otherSource);
  return moves;
}

function isContravariant(path: Path): boolean {
  return path.split('p').length % 2 === 0;
}

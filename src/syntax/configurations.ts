import { groupBy } from '../collections';
import type { TextEdit } from './edits';
import { type Branch, branchesAround } from './preprocessor';

/** An alternative choice of CPP branches, different from the one that the current build makes. */
export interface Configuration {
  /** As in "the other side of #ifdef WIDE". */
  description: string;
  /** Edits that force this choice, by rewriting conditions to `#if 1` or `#if 0`. */
  edits: TextEdit[];
}

interface Condition {
  /** The test in a normal form: `#ifdef X`, `#ifndef X` and `#if !defined X` all have `defined(X)`. */
  test: string;
  isNegated: boolean;
}

/**
 * One configuration for each of the `varied` branches that is not `active`. Where a conditional has no `#else` and one
 * of its branches is active, there is also one in which none of them is.
 */
export function otherConfigurations(
  branches: Branch[],
  active: Set<Branch>,
  varied: Branch[],
): Configuration[] {
  const siblings = groupBy(branches, ({ conditional }) => conditional);
  // The value that each test must have for the earlier branches to be skipped, and this one to be taken or not.
  const outcomesFor = (branch: Branch, isTaken: boolean): [string, boolean][] =>
    (siblings.get(branch.conditional) ?? [])
      .filter(({ start }) => start <= branch.start)
      .flatMap((one): [string, boolean][] => {
        const condition = conditionOf(one);
        return condition ? [[condition.test, (one === branch && isTaken) !== condition.isNegated]] : [];
      });

  const configure = (branch: Branch, isTaken: boolean): Configuration[] => {
    const outer = branchesAround(branches, branch.start).filter((one) => one !== branch);
    const outcomes = new Map([
      ...outer.flatMap((one) => outcomesFor(one, true)),
      ...outcomesFor(branch, isTaken),
    ]);
    // `#if 0` is a way to comment code out.
    if (outcomes.get('0') === true || outcomes.get('1') === false) return [];
    const [first = branch] = siblings.get(branch.conditional) ?? [];
    const description = `the other side of ${(conditionOf(branch) ? branch : first).directive.trim()}`;
    return [{ description, edits: branches.flatMap((one) => forceOutcome(one, outcomes)) }];
  };

  const configurations = varied.flatMap((branch) => {
    const alternatives = siblings.get(branch.conditional) ?? [];
    const canFallThrough =
      branch === alternatives.at(-1) && conditionOf(branch) && alternatives.some((one) => active.has(one));
    return [
      ...(active.has(branch) ? [] : configure(branch, true)),
      ...(canFallThrough ? configure(branch, false) : []),
    ];
  });
  return [...new Map(configurations.map((one) => [JSON.stringify(one.edits), one])).values()];
}

function forceOutcome(branch: Branch, outcomes: Map<string, boolean>): TextEdit[] {
  const condition = conditionOf(branch);
  const outcome = condition && outcomes.get(condition.test);
  if (!condition || outcome === undefined) return [];
  const { start, directive, conditional } = branch;
  const text = `#${start === conditional.start ? 'if' : 'elif'} ${Number(outcome !== condition.isNegated)}`;
  return [{ start, end: start + directive.length, text }];
}

/** Undefined for `#else`. */
export function conditionOf({ directive }: Branch): Condition | undefined {
  const [, keyword, rest = ''] = /^#\s*(\w+)([^]*)/.exec(directive) ?? [];
  if (keyword === 'else') return undefined;
  const written = rest.replace(/defined\s+(\w+)/g, 'defined($1)').replace(/[\s\\]/g, '');
  if (keyword === 'ifdef' || keyword === 'ifndef') {
    return { test: `defined(${written})`, isNegated: keyword === 'ifndef' };
  }
  const negated = /^!(\w+(\([^()]*\))?)$/.exec(written)?.[1];
  return { test: negated ?? written, isNegated: negated !== undefined };
}

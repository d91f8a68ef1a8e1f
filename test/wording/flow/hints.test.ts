import { expect, test } from 'vitest';
import { appliedNode, called, flow, FlowNode, functionNode } from '../../../src/wording/flow/graph';
import { collectHints } from '../../../src/wording/flow/hints';

const holding = (variable: string) => Object.assign(new FlowNode(), { variable });
const variablesAt = (root: FlowNode, path: string, uses: FlowNode[] = []) =>
  collectHints(root, uses, path).map(({ variable }) => variable);

test('two values that go to one place stay apart', () => {
  const [root, sink] = [new FlowNode(), holding('sink')];
  flow(root, sink);
  flow(holding('other'), sink);
  expect(variablesAt(root, '')).toEqual(['sink']);
});

test('hints from the body come first, then those from callers, then derived ones', () => {
  const [root, use, parameter] = [new FlowNode(), new FlowNode(), holding('parameter')];
  flow(functionNode([parameter], new FlowNode()), root);
  flow(parameter, holding('derived'), true);
  called(use, [holding('argument')]);
  expect(variablesAt(root, 'p', [use])).toEqual(['parameter', 'argument', 'derived']);
});

test('the search ends although a value is wrapped more deeply on each round', () => {
  const root = holding('nested');
  flow(appliedNode([root]), root);
  expect(new Set(variablesAt(root, ''))).toEqual(new Set(['nested']));
});

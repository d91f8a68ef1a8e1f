import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { readLocals } from '../../src/syntax/locals';
import { SourceModule } from '../../src/syntax/module';
import { parserInUse } from '../../src/syntax/tree-sitter';
import { text } from '../support/files';

test('the native parser is used where it loads, and the report says why it is not', () => {
  expect(parserInUse()).toMatch(
    process.execArgv.includes('--no-addons') ? /WebAssembly .*addons is disabled/ : /, native$/,
  );
});

test('a module is read with its offsets in UTF-16 units', () => {
  const module = new SourceModule(
    'M.hs',
    text(`
      module M (größe, T (..)) where
      import safe qualified Data.Map as Map (empty) -- 😀
      a, b :: String
      (a, b) = ("😀", "")
      x <+> y = go x where go é = other é y
      broken = (
      größe\t= Map.empty
    `),
  );
  const operator = module.clausesOf('<+>')[0]!;
  expect(module.declarations.map(({ kind, names, node }) => [kind, ...names, Boolean(node)])).toEqual([
    ['header', true],
    ['import', true],
    ['signature', 'a', 'b', true],
    ['binding', 'a', 'b', true],
    ['binding', '<+>', true],
    ['binding', 'broken', false],
    ['binding', 'größe', true],
  ]);
  expect(module.exports?.items.map(({ name }) => name)).toEqual(['größe', 'T']);
  expect(module.imports).toMatchObject([{ module: 'Data.Map' }]);
  expect(module.usesOf(operator)).toContain('other');
  expect(readLocals(module, operator).map((local) => module.codeOf(local))).toEqual(['go é = other é y']);
});

const LONG = Array.from({ length: 1000 }, (_, n) => `f${n} x = map (: x) ['😀', '😀'] where z = ${n}\n`).join(
  '',
);

test("a text longer than the parser's buffer is read whole", () => {
  const parsed = new SourceModule('M.hs', LONG).declarations.filter(({ node }) => node);
  expect(parsed.map(({ names }) => names[0])).toEqual(LONG.match(/^\S+/gm));
});

test('trees are freed once out of reach, and no sooner', async () => {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc') as () => void;
  const memoryAfterReading = async (times: number) => {
    for (let round = 0; round < times; round++) {
      new SourceModule('M.hs', LONG);
      collectGarbage();
      await setImmediate();
    }
    return process.memoryUsage().external;
  };
  const { node } = new SourceModule('M.hs', 'kept = map id\n').declarations[0]!;
  const settled = await memoryAfterReading(4);
  expect((await memoryAfterReading(12)) - settled).toBeLessThan(15e6);
  expect(node?.descendantsOfType('variable').map(({ text }) => text)).toEqual(['kept', 'map', 'id']);
});

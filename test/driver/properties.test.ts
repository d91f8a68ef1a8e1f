import { expect, test } from 'vitest';
import { sign } from '../support/core';
import { fc } from '../support/property';

/** Each with the number of signatures that it should get. */
const DECLARATIONS: [(name: string) => string[], number][] = [
  [(name) => [`${name} = newIORef 'x'`], 1],
  [(name) => ['-- | Doc.', `${name} True = singleton ()`, '', `${name} _\t= singleton ()`], 1],
  [(name) => [`{-# INLINE ${name} #-}`, `${name} f x = f (f x) where _unused = x`], 1],
  [(name) => [`(${name}, ${name}') = ("é", [()])`], 2],
  [(name) => [`${name} :: ()`, `${name} = ()`], 0],
  [(name) => ['{-', `${name} = ghost`, '-}'], 0],
  [(name) => [`${name} = not ()`], 0],
  // Their extensions are off.
  [(name) => [`${name} = """`, `${name}_ghost = ()`, '"""'], 0],
  [(name) => [`${name} = [raw|`, `${name}_ghost = ()`, '|]'], 0],
  [(name) => [`${name} = (`], 0],
];

const modules = fc.record({
  chosen: fc.array(fc.constantFrom(...DECLARATIONS), { minLength: 1, maxLength: 6 }),
  margin: fc.constantFrom('', '  ', '> '),
  lineEnd: fc.constantFrom('\n', '\r\n'),
  endsLastLine: fc.boolean(),
});

test('edits only add, every sound binding is signed, and a second run changes nothing', () =>
  fc.assert(
    fc.asyncProperty(modules, async ({ chosen, margin, lineEnd, endsLastLine }) => {
      const body = chosen.flatMap(([lines], index) => lines(`v${index}`));
      const lines = [
        'module M where',
        'import Data.IORef (newIORef)',
        'import Data.Set (singleton)',
        ...body,
      ];
      const text = lines.map((line) => margin + line).join(lineEnd) + (endsLastLine ? lineEnd : '');
      const setting = { name: margin === '> ' ? 'M.lhs' : 'M.hs' };

      const result = await sign(text, setting);
      expect(result.edits.filter(({ start, end }) => start !== end)).toEqual([]);
      expect(result.signatures).toHaveLength(chosen.reduce((sum, [, signatures]) => sum + signatures, 0));
      expect((await sign(result.text, setting)).edits).toEqual([]);
    }),
    { numRuns: 40 },
  ));

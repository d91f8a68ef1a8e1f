import { expect, test } from 'vitest';
import { importChanges } from '../../src/edits/imports';
import { addPragma } from '../../src/edits/pragmas';
import { localSlot, topLevelSlot } from '../../src/edits/signatures';
import { readLocals } from '../../src/syntax/locals';
import { SourceModule } from '../../src/syntax/module';
import { fc } from '../support/property';

/** What looks like code, or like the start or end of something else. */
const DECOYS = [
  'ghost = 1',
  'ghost x = y where y = x',
  '  where ghost = 1',
  'import Ghost',
  '',
  '-- "',
  '(',
  '{',
  "'",
];
const inside = (...more: string[]) =>
  fc
    .array(fc.constantFrom(...DECOYS, ...more), { maxLength: 4 })
    .map((lines) => ['', ...lines, ''].join('\n'));

// « and » stand around what no edit may land in.
const comment = fc.oneof(
  inside('"""', '{- ghost = 1 -}', '[r|').map((body) => `«{-${body}-}»`),
  fc.constantFrom('«-- """»\n', '«-- [r|»\n', '«-- {-»\n'),
);
const literal = fc.oneof(
  inside('\\"""', '""', '{-', '[r|', '\tghost = "é😀"', 'gap\\\n  \\').map((body) => `«"""${body}"""»`),
  inside('"""', '{-').map((body) => `«[r|${body}|]»`),
  fc.constantFrom(
    '«"""one line"""»',
    '«"a\\\n\\ghost = 1"»',
    '«"\\"\\"\\""»',
    `«'"'»`,
    '«"{-"»',
    "x' --> y'",
  ),
);
const declaration = fc
  .tuple(literal, comment)
  .chain(([value, remark]) =>
    fc.constantFrom(
      `NAME = ${value}`,
      `NAME = f ${value} where near = ${value}\n`,
      `NAME = let near = ${value} in near`,
      `${remark}\nNAME = ()`,
      `NAME = () ${remark}`,
      `NAME = near where { ${remark}  ; near = () }`,
      `NAME = (${value}`,
      'NAME = (',
      'NAME = case x of {',
    ),
  );
const modules = fc
  .tuple(
    comment,
    comment,
    fc.array(declaration, { minLength: 1, maxLength: 4 }),
    fc.constantFrom('\n', '\r\n'),
  )
  .map(([top, afterImport, declarations, lineEnd]) => {
    const marked = [
      `{-# LANGUAGE MultilineStrings #-} ${top}`,
      'module M where',
      `import A ${afterImport}`,
      ...declarations.map((one, index) => one.replace('NAME', `v${index}`)),
      '',
    ];
    return {
      marked: marked.join('\n').replaceAll('\n', lineEnd),
      names: declarations.map((_, n) => `v${n}`),
    };
  });

test('no edit lands inside a string, a quasi-quote or a comment, and no binding is missed', () => {
  fc.assert(
    fc.property(modules, ({ marked, names }) => {
      const module = new SourceModule('M.hs', marked.replace(/[«»]/g, ''));
      const closed = [...marked.matchAll(/«([^]*?)»/g)].map(({ 1: body, index }, number) => ({
        start: index - 2 * number,
        end: index - 2 * number + body!.length,
      }));
      const bindings = module.declarations.filter(({ kind }) => kind === 'binding');
      expect(bindings.flatMap((binding) => binding.names)).toEqual(names);

      const slots = bindings.flatMap((binding) => [
        topLevelSlot(module, binding),
        ...readLocals(module, binding).map((local) => localSlot(module, local)),
      ]);
      const needs = [{ module: 'Z', name: 'Z', through: 'qualified' as const }];
      const edits = [
        ...slots.map((slot) => slot.insert(['a :: ()'])),
        ...importChanges(module, needs).flatMap((change) => change.edits),
        addPragma(module, 'RankNTypes'),
      ];
      expect(
        edits.filter((edit) => closed.some(({ start, end }) => start < edit.end && edit.start < end)),
      ).toEqual([]);
    }),
  );
});

const outline = (...lines: string[]) => {
  const module = new SourceModule('M.hs', `${lines.join('\n')}\n`);
  return module.declarations.map((one) => [...one.names, ...readLocals(module, one).map(({ name }) => name)]);
};

test('a multi-line string is read without its pragma, and what follows it keeps its column', () => {
  expect(outline('a = """', 'ghost = 1', '""" where b = 1', '          c = 2', 'd = 3')).toEqual([
    ['a', 'b', 'c'],
    ['d'],
  ]);
});

test('without the extension, three quotation marks can be two strings', () => {
  expect(outline('a = f """x"', 'b = 1', 'c = f """y"')).toEqual([['a'], ['b'], ['c']]);
});

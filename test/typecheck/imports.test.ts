import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { annotator, expectChange, request, sign } from '../support/core';
import { listing, tree } from '../support/files';

describe('an import with unsaved changes', () => {
  const files = {
    'Lib/Deep.hs': 'module Lib.Deep where\ndeep = True\n',
    'Mid.hs': 'module Mid where\nimport Lib.Deep\nmid = [deep]\n',
  };
  const folder = tree(files);
  const signature = async (unsaved: Record<string, string>, imported = 'Mid') => {
    const texts = new Map(Object.entries(unsaved).map(([name, text]) => [join(folder, name), text]));
    const text = `module M where\nimport ${imported}\nit = mid\n`;
    const { signatures } = await annotator.annotate(request(join(folder, 'M.hs'), text, { unsaved: texts }));
    return signatures[0]?.text;
  };

  test('counts, also through another module, for just as long as it is unsaved', async () => {
    expect(await signature({})).toBe('it :: [Bool]');
    expect(await signature({ 'Lib/Deep.hs': 'module Lib.Deep where\ndeep = ()\n' })).toBe('it :: [()]');
    expect(await signature({ 'Lib/Deep.hs': 'module Lib.Deep where\ndeep = LT\n' })).toBe('it :: [Ordering]');
    expect(await signature({})).toBe('it :: [Bool]');
    expect(listing(folder)).toEqual(Object.keys(files));
  });

  test('may be literate, and need never have been saved', async () => {
    expect(await signature({ 'New.lhs': 'Prose\n\n> module New where\n> mid = ()\n' }, 'New')).toBe(
      'it :: ()',
    );
  });

  test('is not mistaken for a namesake elsewhere, nor is one that is not imported in the way', async () => {
    const unsaved = { 'old/Mid.hs': 'module Mid where\nmid = ()\n', 'Other.hs': 'module Other where\n(' };
    expect(await signature(unsaved)).toBe('it :: [Bool]');
  });
});

describe('a module that is missing', () => {
  test('costs only the bindings that may use it', async () => {
    const { skipped, errors } = await expectChange(
      `
        module M (module Not.There, module M) where
        import Not.There (render, Page (Page))
        import qualified Nor.This as N
      + yes :: Bool
        yes = True
        page = render yes
        blank = Page
        other = N.thing
        typo = rnder yes
      `,
      {
        skips: {
          page: 'leans-on-error',
          blank: 'leans-on-error',
          other: 'leans-on-error',
          typo: 'has-error',
        },
      },
    );
    expect(skipped.map(({ message }) => /Not\.There|Nor\.This|rnder/.exec(message)?.[0])).toEqual([
      'Not.There',
      'Not.There',
      'Nor.This',
      'rnder',
    ]);
    expect(errors.map(({ line }) => line)).toEqual([1, 2, 3, 8]);
  });

  test('may be missed by an import', () =>
    expectChange(
      `
        module M where
        import Lib
      + kept :: Bool
        kept = sound
        lost = passedOn
      `,
      {
        files: { 'Lib.hs': 'module Lib (module Nope, sound) where\nimport Nope\nsound = True\n' },
        skips: { lost: 'leans-on-error' },
      },
    ));
});

describe('an import that does not compile', () => {
  test('serves with its signatures and its sound bindings, and no type is guessed', async () => {
    const files = {
      'Low.hs': `module Low (signed, halfTyped, sound, wrong, leaning, limit, Bad (..)) where
signed, halfTyped :: String -> Int
signed text = length text + wrong
halfTyped text = (
sound = 'x'
wrong = not 'x'
{-# INLINE leaning #-}
leaning = [wrong]
limit = 10
cut = tkae limit
data Bad = Bad Nope
hidden = ()
`,
      'Mid.hs': 'module Mid where\nimport Low\nthrough = leaning\nfine = [sound]\n',
    };
    const { skipped, errors } = await expectChange(
      `
        module M where
        import Low (Bad (Bad), halfTyped, leaning, limit, signed, wrong)
        import Mid
      + a :: [String -> Int]
        a = [signed, halfTyped]
      + b :: String
        b = fine
        c = wrong
        d = through
        e = limit
        f = Bad
        g = hidden
      `,
      {
        files,
        skips: {
          c: 'leans-on-error',
          d: 'leans-on-error',
          e: 'leans-on-error',
          f: 'leans-on-error',
          g: 'has-error',
        },
      },
    );
    expect(skipped.map(({ message }) => /Couldn't match|tkae|Nope|hidden/.exec(message)?.[0])).toEqual([
      "Couldn't match",
      "Couldn't match",
      'tkae',
      'Nope',
      'hidden',
    ]);
    expect(errors.map(({ path, line }) => `${basename(path)}:${line}`).sort()).toEqual(
      ['M.hs:10', 'Low.hs:3', 'Low.hs:5', 'Low.hs:6', 'Low.hs:10', 'Low.hs:11'].sort(),
    );
  });

  test('costs only its users, even where nothing of it can be read', () =>
    expectChange(
      `
        module M where
        import Lib
      + yes :: Bool
        yes = True
        user = thing
      `,
      { files: { 'Lib.hs': 'module Lib where\nthing = ()\n{- open\n' }, skips: { user: 'leans-on-error' } },
    ));
});

test('a broken import is still listed when a slice turns out not to do', async () => {
  const files = {
    'Lib.hs': 'module Lib where\ndata Old\n{-# DEPRECATED Old "" #-}\nold :: Old\nold = typo\n',
  };
  const text = 'module M where\nimport Lib\nit = old\nother = ()\n';
  const { skipped, errors } = await sign(text, { files, selection: { kind: 'names', names: ['it'] } });
  expect([skipped, errors]).toMatchObject([[{ reason: 'adds-warning' }], [{ line: 5 }]]);
});

test("a new import keeps the column of the file's lists", () =>
  expectChange(
    `
      module M where
      import           Data.Char (isDigit)
      import qualified Data.List as L
    + import           Data.Word (Word8)
      import           Lib       (octets)
    + digits :: String -> [Word8]
      digits = L.sort . octets . filter isDigit
    `.replaceAll(/(?<=import.{20}) /g, '     '),
    {
      files: {
        'Lib.hs': 'module Lib (octets) where\nimport Data.Word\noctets :: String -> [Word8]\noctets _ = []\n',
      },
    },
  ));

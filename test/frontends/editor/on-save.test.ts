import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { signOnSave } from '../../../src/frontends/editor/on-save';
import type { Owned } from '../../../src/frontends/editor/protocol';
import { applyEdits } from '../../../src/syntax/edits';
import { annotator, request } from '../../support/core';
import { tree } from '../../support/files';

const path = join(tree({}), 'M.hs');
type Edit = (text: string) => string;
const append = (line: string) => (text: string) => `${text}${line}\n`;
const replace = (old: string, wanted: string) => (text: string) => {
  expect(text).toContain(old);
  return text.replace(old, wanted);
};
const both = (first: Edit, second: Edit) => (text: string) => second(first(text));

/** Saves a module's body, and then saves it after each edit. Returns the last body. */
async function saved(body: string, edits: Edit[], options = {}) {
  const header = 'module M where\n';
  let text = header + body;
  let owned: Owned = { signatures: [], header: [] };
  for (const edit of [(same: string) => same, ...edits]) {
    text = edit(text);
    const result = await signOnSave(
      { ...request(path, text, { options }), ignoresErrors: true },
      owned,
      annotator,
    );
    [text, owned] = [applyEdits(text, result.annotation.edits), result.owned];
  }
  return text.replace(header, '');
}

const FEW = append('few xs = take limit xs');

test.each([
  ['parentheses', 'label :: (Eq a, Show a) => (a) -> (String)'],
  ['line breaks', 'label\n  :: (Eq a, Show a)\n  => a\n  -> String'],
  ['the order of constraints', 'label :: (Show a, Eq a) => a -> String'],
])('a formatter may change %s', async (_, formatted) => {
  const body = 'label x = show (x, x == x)\nlimit = 10\n';
  const format = replace('label :: (Eq a, Show a) => a -> String', formatted);
  expect(await saved(body, [format, FEW])).toMatch(
    `${formatted}\nlabel x = show (x, x == x)\nlimit :: Int\n`,
  );
  expect(await saved(body, [format, replace('x == x', 'x < x')])).toContain('Ord a');
});

test.each([
  ['other variables', 'same :: b -> b'],
  ['a comment inside', 'same :: a {- any -} -> a'],
  ['a second name', 'other = id\nsame, other :: a -> a'],
])("a signature with %s is the user's", async (_, edited) => {
  const edits = [replace('same :: a -> a', edited), replace('same x = x', 'same x = not x')];
  expect(await saved('same x = x\n', edits)).toContain(edited);
});

test.each([
  ['deleting it', ''],
  ['editing it, with the old one kept in a comment', '-- was: same :: a -> a\nsame :: b -> b\nsame x = x\n'],
])("a signature that the user types again after %s is the user's", async (_, between) => {
  const signed = 'same :: a -> a\nsame x = x\n';
  const retype = (text: string) => text.replace('same :: b -> b\nsame x = x\n', '') + signed;
  const edits = [replace(signed, between), retype, replace('x = x', 'x = not x')];
  expect(await saved('same x = x\n', edits)).toContain('same :: a -> a\nsame x = not x');
});

test('a signature keeps its place and its comment, also when its binding is renamed', async () => {
  const comments = both(
    replace('limit :: Integer\n', 'limit :: Integer -- ^ most\n\n'),
    replace('on :: Bool', 'on :: Bool -- ^ state'),
  );
  expect(await saved('limit = 10\non = True\n', [comments, FEW, replace('on =', 'off =')])).toBe(
    'limit :: Int -- ^ most\n\nlimit = 10\noff :: Bool -- ^ state\noff = True\nfew :: [a] -> [a]\nfew xs = take limit xs\n',
  );
});

test('a signature that was moved away from its binding is rewritten where it is', async () => {
  const move = both(replace('limit :: Integer\n', ''), append('limit :: Integer'));
  expect(await saved('limit = 10\n', [move, FEW])).toMatch(/^limit = 10\nlimit :: Int\n/);
});

test('a signature goes with its binding, and a comment on its line stays', async () => {
  const edits = [replace('a :: ()', 'a :: () -- note'), replace('a = ()\n', ''), replace('b = ()\n', '')];
  expect(await saved('a = ()\nb = ()\nc = ()\n', edits)).toBe('-- note\nc :: ()\nc = ()\n');
});

test('local signatures with one name follow their own bindings', async () => {
  const body = 'f :: Bool -> String\nf True = show v where v = ()\nf False = show v where v = True\n';
  const edits = [
    replace('v = ()', 'v = undefined'),
    replace('v = True', "v = 'c'"),
    replace('undefined', '"s"'),
  ];
  expect(await saved(body, edits, { local: true })).toMatch(/v :: String\s+v = "s"\n.*v :: Char\s+v = 'c'/);
});

test("a local signature of the user's is not mistaken for an equal one of addsig's", async () => {
  const body =
    'f :: Bool -> String\nf True = show v where { v :: (); v = () }\nf False = show v where v = ()\n';
  expect(await saved(body, [replace('v = () }', 'v = True }')], { local: true })).toContain(
    '{ v :: (); v = True }',
  );
});

test("a local signature stays addsig's while the code around it does not parse", async () => {
  const edits = [
    replace('show v', 'show ( v ]'),
    replace('show ( v ]', 'show v'),
    replace('v = ()', 'v = True'),
  ];
  expect(await saved('f :: String\nf = show v where v = ()\n', edits, { local: true })).toContain(
    'v :: Bool',
  );
});

test("an import that addsig took back is the user's when it returns", async () => {
  const body = 'import Data.IORef (newIORef)\nstart = newIORef True\n';
  const clash = append('data IORef = Own\nnewtype Wrap = Wrap IORef');
  const edits = [both(replace('True', 'True >> pure ()'), clash), replace('(newIORef)', '(IORef, newIORef)')];
  expect(await saved(body, edits.slice(0, 1))).toContain('import Data.IORef (newIORef)');
  expect(await saved(body, edits)).toContain('import Data.IORef (IORef, newIORef)');
});

test('an import that no signature needs any more goes when it clashes', async () => {
  const body = 'import Data.IORef (newIORef)\nstart = newIORef True\n';
  const edits = [
    replace('IO (IORef Bool)\nstart = newIORef True', '()\nstart = ()'),
    append('data IORef = Own IORef'),
  ];
  expect(await saved(body, edits)).toContain('import Data.IORef (newIORef)');
});

test("an import stays if the user's code has come to need it", async () => {
  const body = 'import Data.IORef (newIORef)\nstart = newIORef True\n';
  const edit = both(replace('newIORef True', 'True'), append('type Cell = IORef ()'));
  expect(await saved(body, [edit])).toMatch(/\(IORef, newIORef\)\nstart :: Bool\n/);
});

describe('with update', () => {
  const options = { update: true };

  test("a signature that it updates stays the user's, and so still catches a slip", async () => {
    const body = 'cell :: a -> String\ncell x = show x\n';
    expect(await saved(body, [replace('show x', '[show x]')], options)).toBe(
      'cell :: Show a => a -> String\ncell x = [show x]\n',
    );
  });

  test('so does one that it takes out of a shared signature', async () => {
    const body = 'one, two :: Int -> Int\none x = x\ntwo x y = x + y\n';
    expect(await saved(body, [replace('x + y', '[x + y]')], options)).toContain('two :: Int -> Int -> Int\n');
  });

  test("the import for an updated signature is the user's too", async () => {
    const body = 'import Data.IORef (newIORef)\nstart :: Gone\nstart = newIORef True\n';
    const clash = append('data IORef = Own\nnewtype Wrap = Wrap IORef\ntype Pair = (IORef, IORef)');
    expect(await saved(body, [clash], options)).toContain('import Data.IORef (IORef, newIORef)');
  });

  test("no signature of the user's changes to suit one of addsig's", async () => {
    expect(await saved('limit = 10\n', [append('twice :: Int\ntwice = limit * 2')], options)).toMatch(
      /^limit :: Int\n[^]*twice :: Int\n/,
    );
  });

  test("one of addsig's that changes along with the user's stays addsig's", async () => {
    const edits = [
      both(replace('[x, ()]', '[x]'), append('flags :: Bool -> [Bool]\nflags a b = wrap a ++ wrap (not b)')),
      both(replace('wrap x = [x]', 'wrap x = Just x'), replace('wrap a ++ wrap (not b)', '[a, b]')),
    ];
    expect(await saved('wrap x = [x, ()]\n', edits, options)).toBe(
      'wrap :: a -> Maybe a\nwrap x = Just x\nflags :: Bool -> Bool -> [Bool]\nflags a b = [a, b]\n',
    );
  });
});

test('a signature stays when a new constructor leaves its function without a clause', async () => {
  const body = 'data T = A\nname A = "a"\nlimit = 10\n';
  expect(await saved(body, [replace('= A', '= A | B'), FEW])).toContain('name :: T -> String');
});

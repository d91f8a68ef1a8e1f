import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdits } from '../../../src/syntax/edits';
import { TypeMemory } from '../../../src/typecheck/slice/known-types';
import { change, type Files, tree } from '../../support/files';
import { bodiesIn, folder, only, signWith } from '../../support/slices';

/** Bodies for `v0` to `v4`, which may use each other in any direction. */
const FUNCTIONS: ((other: string) => string)[] = [
  () => 'x = x + 1',
  () => 'x = show x',
  () => 'x = newIORef x',
  () => 'x = x + limit',
  (other) => `x = ${other} x`,
  (other) => `x = (${other} x, 'a')`,
  (other) => `x = const x (${other} True)`,
  (other) => `x = [${other} (length [x])]`,
];

test('after each of a series of edits, remembered types give what a fresh whole load does', async () => {
  const edit = fc.record({
    at: fc.nat(4),
    body: fc.constantFrom(...FUNCTIONS),
    uses: fc.nat(4),
    asked: fc.nat(4),
  });
  const memory = new TypeMemory();
  const bodies = Array.from(
    { length: 5 },
    (_, index) => `v${index} x = ${index > 0 ? `v${index - 1} ` : ''}x`,
  );
  let remembered = 0;
  for (const [step, { at, body, uses, asked }] of fc.sample(edit, { seed: 23, numRuns: 60 }).entries()) {
    bodies[at] = `v${at} ${body(`v${uses}`)}`;
    const use = step % 8 < 4 ? 'few = take limit "abc"' : 'half = limit / 2 :: Float';
    const text = ['module M where', 'import Data.IORef (newIORef)', 'limit = 10', use, ...bodies, ''].join(
      '\n',
    );
    const sliced = await signWith('both', text, only(`v${asked}`), memory);
    expect(sliced.outcome, text).toEqual((await signWith('neither', text, only(`v${asked}`))).outcome);
    if (/^v\d ::/m.test(sliced.programs[0]!)) remembered += 1;
  }
  expect(remembered).toBeGreaterThan(5);
});

test('a remembered type stands in for a body, also after a signature and its import are written', async () => {
  const memory = new TypeMemory();
  const text =
    'module M where\nimport Data.IORef (newIORef)\na x = newIORef ("a body", x)\nb x = a ("b body", x)\nc x = b ("c body", x)\n';
  await signWith('both', text, only('c'), memory);
  expect(bodiesIn((await signWith('both', text, only('c'), memory)).programs)).toEqual([['c'], ['c']]);
  const signed = applyEdits(text, (await signWith('both', text, only('a'), memory)).outcome.edits);
  expect(bodiesIn((await signWith('both', signed, only('c'), memory)).programs)).toEqual([['c'], ['c']]);
});

test('a remembered type keeps the higher kind that its text implies', async () => {
  const [memory, text] = [new TypeMemory(), 'module M where\na m = m >> pure "a body"\nb m = a m\n'];
  await signWith('both', text, only('b'), memory);
  expect(bodiesIn((await signWith('both', text, only('b'), memory)).programs)).toEqual([null, null]);
});

/** Learns the types of a text, changes it, and expects that `it` then gets the same answer as without a memory. */
async function expectColdAnswer(template: string, files: Files[] = []) {
  const [memory, { before, after }] = [new TypeMemory(), change(template)];
  tree(files[0] ?? {}, folder);
  expect((await signWith('both', before, {}, memory)).errors).toEqual([]);
  tree(files[1] ?? {}, folder);
  const warm = await signWith('both', after, only('it'), memory);
  expect(warm.outcome).toEqual((await signWith('neither', after, only('it'))).outcome);
}

test.each(
  Object.entries({
    'its own text changes': `
      module M where
    - helper () = 'a'
    + helper () = True
      it () = helper ()
    `,
    'the signature of something that it uses changes': `
      module M where
    - value :: Int
    + value :: Bool
      value = undefined
      helper () = value
      it () = helper ()
    `,
    'the inferred type of something that it uses changes': `
      module M where
    - value () = 'a'
    + value () = True
      helper () = value ()
      it () = (helper (), value ())
    `,
    'a data type changes': `
      module M where
    - data T = T {field :: Int}
    + data T = T {field :: Bool}
      helper t = field t
      it t = helper t
    `,
    'an instance changes': `
      {-# LANGUAGE FunctionalDependencies #-}
      module M where
      class C a b | a -> b where convert :: a -> b
    - instance C () Int where convert = undefined
    + instance C () Bool where convert = undefined
      helper () = convert ()
      it () = helper ()
    `,
    'an import changes': `
      module M where
    - import Data.Text (pack)
    + import Data.ByteString (pack)
      helper c = pack c
      it c = helper c
    `,
    'a record wildcard binds another type': `
      {-# LANGUAGE RecordWildCards #-}
      module M where
      import qualified Data.Functor.Identity as I
    - (other, I.Identity {..}) = ((), I.Identity 'a')
    + (other, I.Identity {..}) = ((), I.Identity True)
      helper () = runIdentity
      it () = helper ()
    `,
    'the field of a pattern synonym has another type': `
      {-# LANGUAGE PatternSynonyms, ViewPatterns #-}
      module M where
    - view :: () -> Int
    + view :: () -> Bool
      view = undefined
      pattern P {field} <- (view -> field)
      helper () = field ()
      it () = helper ()
    `,
    'what a macro mentions has another type': `
      {-# LANGUAGE CPP #-}
      module M where
      #define VALUE value
    - value :: Int
    + value :: Bool
      value = undefined
      helper () = VALUE
      it () = helper ()
    `,
    'it is given a type argument': `
      {-# LANGUAGE TypeApplications #-}
      module M where
      parse s = read s
    + it s = parse @Int s
    `,
    'a variable has a kind that the text does not imply': `
      {-# LANGUAGE KindSignatures #-}
      module M where
      import Data.Proxy
      size :: Proxy (f :: * -> *) -> Int
      size _ = 1
      helper p = size p
      it p = helper p
    `,
    'a variable would become poly-kinded': `
      {-# LANGUAGE PolyKinds #-}
      module M where
      import Data.Proxy
      size :: Proxy (a :: *) -> Int
      size _ = 1
      helper p = size p
      it p = helper p
    `,
    'a promoted constructor has a hidden kind': `
      {-# LANGUAGE DataKinds, KindSignatures #-}
      module M where
      import Data.Proxy
      none :: Proxy ('Nothing :: Maybe Bool)
      none = Proxy
      helper () = none
      it () = helper ()
    `,
    'a promoted list has a hidden kind': `
      {-# LANGUAGE DataKinds, KindSignatures #-}
      module M where
      import Data.Proxy
      none :: Proxy ('[] :: [Bool])
      none = Proxy
      helper () = none
      it () = helper ()
    `,
  }),
)('a type is inferred again if %s', (_, template) => expectColdAnswer(template));

test('a type is inferred again if an imported module changes', () =>
  expectColdAnswer(
    `
      module M where
      import Other
      helper () = value
      it () = helper ()
    `,
    ["'a'", 'True'].map((value) => ({ 'Other.hs': `module Other where\nvalue = ${value}\n` })),
  ));

test('a name that was printed after one import is not taken for that of another', async () => {
  const memory = new TypeMemory();
  const text = `module M where
import Data.ByteString (pack)
import Data.ByteString.Lazy (fromStrict)
import Data.Word (Word8)
strict ws = pack ws
lazy ws = fromStrict (pack ws)
helper ws = pack ws
it ws = helper ws
`;
  for (const name of ['strict', 'lazy']) {
    const signed = applyEdits(text, (await signWith('both', text, only(name), memory)).outcome.edits);
    const warm = await signWith('both', signed, only('it'), memory);
    expect(warm.outcome).toEqual((await signWith('neither', signed, only('it'))).outcome);
  }
});

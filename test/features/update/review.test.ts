import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { expectChange, expectUpdates, sign } from '../../support/core';
import { text } from '../../support/files';

const update = true;

const placesOf = (problems) => [...new Set(problems.map(({ path, line }) => `${basename(path)}:${line}`))];

test('a type that nobody would mean is a likely bug', () =>
  expectChange(
    `
      module M where
      greet :: String -> IO ()
      greet name = pure (putStrLn name)
      indent :: Int -> String -> String
      indent n s = replicate n ' ' ++ s
      block :: [String] -> [String]
      block ls = map indent ls
      lastOr :: a -> [a] -> a
      lastOr d [] = d
      lastOr _ xs = reverse xs
      half :: Int -> Int
      half n = n div 2
    `,
    { update, skips: { greet: 'likely-bug', block: 'likely-bug', lastOr: 'likely-bug', half: 'likely-bug' } },
  ));

describe('a change that needs calls edited by hand', () => {
  const callers = `
    module Use where
    import Parse
    twice :: String -> Int
    twice s = 2 * parse s + length s
    plus :: Int
    plus = length (take (parse "1") "a") +
      length (take (parse "2") "b")
  `;
  const parse = (signature) => `
      module Parse where
      import Text.Read
    ${signature}
      parse s = fmap (+ length s) (readEither s)
  `;
  const selection = { kind: 'names', names: ['parse'] };

  test('is skipped, with every one of them', async () => {
    const { skipped } = await expectUpdates(
      { 'Parse.hs': parse('  parse :: String -> Int'), 'Use.hs': callers },
      { selection, skips: { parse: 'breaks-users' } },
    );
    expect(skipped[0].signature).toBe('parse :: String -> Either String Int');
    expect(placesOf(skipped[0].places)).toEqual(['Use.hs:4', 'Use.hs:6', 'Use.hs:7']);
  });

  test('is made if that is allowed, and the calls are left as errors', async () => {
    const changed = parse('- parse :: String -> Int\n    + parse :: String -> Either String Int');
    const { errorsElsewhere } = await expectUpdates(
      { 'Parse.hs': changed, 'Use.hs': callers },
      { selection, options: { allow: ['breaks-users'] } },
    );
    expect(placesOf(errorsElsewhere)).toEqual(['Use.hs:4', 'Use.hs:6', 'Use.hs:7']);
  });
});

test('a refusal names the line that needs a hand, and not a caller on the way', async () => {
  const { skipped } = await expectChange(
    `
      module M where
      same :: a -> a -> Bool
      same x y = x == y
      among :: a -> [a] -> Bool
      among x = any (same x)
      class Keyed a where
        isKey :: a -> Bool
        isKey x = among x []
    `,
    { update, skips: { same: 'breaks-users' } },
  );
  expect(placesOf(skipped[0].places)).toEqual(['M.hs:8']);
});

describe('only a change that more than its own right-hand side asks for is safe', () => {
  const module = text(`
    module M where
    found :: [(Int, String)] -> String
    found pairs = lookup 1 pairs
    needed :: [(Int, Bool)] -> Bool
    needed pairs = lookup 2 pairs
    user :: Bool
    user = maybe False not (needed [])
    shown :: a -> String
    shown x = show x
    padded :: String -> String
    padded n s = replicate n ' ' ++ s
    newtype Name = Name String
    size :: Label -> Int
    size (Name s) = length s
  `);
  const safety = ({ signatures }) => Object.fromEntries(signatures.map(({ name, isSafe }) => [name, isSafe]));
  const safe = { needed: true, shown: true, padded: true, size: true };

  test('the others are marked', async () => {
    expect(safety(await sign(module, { update }))).toEqual({ ...safe, found: false });
  });

  test('a use counts however many stale callers lie between', async () => {
    const chain = text(`
      module M where
      low :: Int -> Bool
      low n = lookup n [(0, True)]
      middle :: Bool
      middle = low 0
      top :: Maybe Bool
      top = middle
    `);
    expect(safety(await sign(chain, { update }))).toEqual({ low: true, middle: true });
  });

  test('a helper that only follows an unsafe change is unsafe too', async () => {
    const chain = text(`
      module M where
      radius :: Float
      radius = fromIntegral (length "a") :: Double
      double :: Float -> Float
      double x = 2 * x
      diameter :: Float
      diameter = double radius
    `);
    expect(safety(await sign(chain, { update }))).toEqual({ radius: false, double: false, diameter: false });
  });

  test('the option `safe` skips the others, with the type that would fit', async () => {
    const result = await sign(module, { update, options: { safe: true } });
    expect(safety(result)).toEqual(safe);
    expect(result.skipped).toMatchObject([
      { name: 'found', reason: 'likely-bug', fitting: 'found :: [(Int, String)] -> Maybe String' },
    ]);
  });
});

test('a data declaration selects the signatures that it made stale, and no other', () =>
  expectChange(
    `
        module M where
        newtype Order = Order {price :: Double}
      - total :: [Order] -> Int
      + total :: [Order] -> Double
        total orders = sum (map price orders)
        shown :: a -> String
        shown x = show x
    `,
    { update, selection: { kind: 'lines', first: 2, last: 2 } },
  ));

test('the errors that are reported are those of the text after the edits', async () => {
  const { errors, errorsElsewhere } = await expectUpdates({
    'Top.hs': `
        module Top where
        import Catch
      - start :: String -> IO String
      + start :: Int -> String -> IO String
        start n file = take n <$> readFile file \`orElse\` \\_ -> pure ""
    `,
    'Catch.hs': `
      module Catch where
      import Control.Exception
      orElse :: IO a -> (IOException -> IO a) -> IO a
      orElse = catch
      touch :: IO ()
      touch = writeFile "a" "" \`orElse\` \\_ -> pure ()
    `,
  });
  expect([...errors, ...(errorsElsewhere ?? [])]).toEqual([]);
});

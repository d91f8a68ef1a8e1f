import { describe, expect, test } from 'vitest';
import { ruleFor } from '../../src/wording/rules';
import { evidenceFor } from '../support/in-memory';

async function rule(name: string, path: string, inferred: string, lines: string[]) {
  const { evidence, synonym } = await evidenceFor(lines, inferred);
  return ruleFor(await synonym(name), path, evidence);
}

const isWritten = async (...args: Parameters<typeof rule>) => (await rule(...args)) !== undefined;

describe('a plain synonym', () => {
  const isWidth = (path: string, ...lines: string[]) =>
    isWritten('Width', path, 'Int -> Int -> Int', ['type Width = Int', ...lines]);

  test('is written for the parameter that is named after it', async () => {
    expect(await isWidth('p', 'f width n = 0')).toBe(true);
    expect(await isWidth('ap', 'f width n = 0')).toBe(false);
  });

  test("follows the neighbours' parameters of the same name", async () => {
    expect(await isWidth('p', 'g :: Width -> ()', 'g w = ()', 'f w n = 0')).toBe(true);
    expect(await isWidth('p', 'g :: Int -> ()', 'g width = ()', 'f width n = 0')).toBe(false);
  });

  test('is not written out of habit', async () => {
    expect(await isWidth('p', 'g :: Width -> Width', 'g w = w', 'f m n = 0')).toBe(false);
  });

  test('follows the declaration that the value goes to', async () => {
    expect(await isWidth('p', 'g :: Width -> Int', 'g _ = 0', 'f m n = g m')).toBe(true);
    expect(await isWidth('ap', 'g :: Width -> Int', 'g _ = 0', 'f m n = g m')).toBe(false);
  });

  test('gives way to a declaration that writes its meaning out', async () => {
    const named = (result: string) =>
      isWritten('Width', '', 'Int', ['type Width = Int', `n :: ${result}`, 'n = 0', 'lineWidth = n']);
    expect(await named('Width')).toBe(true);
    expect(await named('Int')).toBe(false);
  });

  test("follows the end of the binding's name, if it fits only one place", async () => {
    const named = (name: string, type: string) =>
      isWritten('Width', 'a', type, ['type Width = Int', `${name} _ = 0`]);
    expect(await named('getWidth', 'Bool -> Int')).toBe(true);
    expect(await named('widthCount', 'Bool -> Int')).toBe(false);
    expect(await named('getWidth', 'Int -> Int')).toBe(false);
  });

  test('is FilePath for what goes to readFile, but not for what comes back', async () => {
    const isPath = (path: string) => isWritten('FilePath', path, '[Char] -> IO [Char]', ['f x = readFile x']);
    expect(await isPath('p')).toBe(true);
    expect(await isPath('aa')).toBe(false);
  });
});

test("a result takes the synonym that ends in the same capital as the binding's name", async () => {
  const isTextS = (name: string, path: string) =>
    isWritten('TextS', path, '(Int -> Int) -> Int -> Int', [
      'type TextS = Int -> Int',
      `${name} = undefined`,
    ]);
  expect(await isTextS('tagS', 'a')).toBe(true);
  expect(await isTextS('tagS', 'p')).toBe(false);
  expect(await isTextS('tagP', 'a')).toBe(false);
});

test('a common synonym takes a habit', async () => {
  const isFound = (...lines: string[]) =>
    isWritten('Found', '', 'Maybe Int', ['type Found = Maybe Int', ...lines, 'f = undefined']);
  expect(await isFound()).toBe(false);
  expect(await isFound('g :: Found', 'g = undefined')).toBe(true);
});

test('a distinctive synonym is written unless the neighbours write it out', async () => {
  const definitions = ['data Tree a = Leaf', 'type Forest = Tree Int'];
  const isForest = (...lines: string[]) =>
    isWritten('Forest', '', 'Tree Int', [...definitions, ...lines, 'f = undefined']);
  expect(await isForest()).toBe(true);
  expect(await isForest('g :: Tree Int', 'g = Leaf')).toBe(false);
});

test("a parameter's name counts for more than a declaration", async () => {
  const lines = ['type Width = Int', 'type Size = Int', 'g :: Size -> ()', 'g _ = ()', 'f width = g width'];
  expect(await rule('Width', 'p', 'Int -> ()', lines)).toBeLessThan(
    (await rule('Size', 'p', 'Int -> ()', lines))!,
  );
});

test('what calls for a synonym calls for a special case of it', async () => {
  const definitions = ['type Action a = IO (Maybe a)', 'type Step = Action ()'];
  const isStep = (...lines: string[]) =>
    isWritten('Step', '', 'IO (Maybe ())', [...definitions, ...lines, 'f = undefined']);
  expect(await isStep()).toBe(false);
  expect(await isStep('g :: Action Int', 'g = undefined')).toBe(true);
});

test('synonyms that double at each step are not expanded without a bound', async () => {
  const nested = Array.from({ length: 60 }, (_, n) => `type S${n + 1} = (S${n}, S${n})`);
  const lines = [
    'type S0 = Int',
    'type Path = String',
    ...nested,
    'g :: Path -> S60 -> ()',
    'g _ _ = ()',
    'f x y = g x y',
  ];
  expect(await isWritten('Path', 'p', 'String -> S60 -> ()', lines)).toBe(true);
});

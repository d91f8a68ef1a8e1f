import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { type Setting, sign } from '../support/core';
import { tree } from '../support/files';
import { fc } from '../support/property';

/** Code whose output a careless signature would change. `#` stands for a number that keeps names apart. */
const INGREDIENTS: { code: string; shown: string; first: string }[] = [
  {
    code: `fee# member = cost
  where
    base = 10 :: Int; cost = case member of True -> 0; _ -> base
                                              + 5`,
    shown: 'fee# True',
    first: 'fee#',
  },
  {
    code: `describe# :: (Num a, Show a) => a -> String
describe# x = show same ++ show big
  where
    same = x
    big :: Num a => a
    big = 2 ^ (64 :: Int)`,
    shown: 'describe# (1 :: Int)',
    first: 'describe#',
  },
  {
    code: 'sums# xs = concatMap term# (xs :: [Double])\nterm# x = if x == x then show (x + 1) else sums# []',
    shown: 'term# 2',
    first: 'sums#',
  },
  {
    code: 'report# [] = report# [0]\nreport# xs = show (sum xs)',
    shown: 'report# ([] :: [Double])',
    first: 'report#',
  },
  { code: 'row# x = pretty [x, x]', shown: "row# 'a'", first: 'row#' },
  { code: 'limit# = 3\nroof# :: Float\nroof# = ROOF(limit#)', shown: '(roof#, limit#)', first: 'limit#' },
  {
    code: "size# = 2 ^ 64 + 1\nfill# :: String\nfill# = flip replicate 'x'size#",
    shown: 'size#',
    first: 'size#',
  },
  { code: 'half# x = x / 2\nwhole# = half# 3', shown: '(whole#, half# 1)', first: 'half#' },
];

const TOP = `{-# LANGUAGE CPP, FlexibleInstances #-}
module Main (main) where
#include "roof.h"
class Pretty a where pretty :: a -> String
instance Pretty Char where pretty c = [c]
instance Pretty a => Pretty [a] where pretty = concatMap ((++ ",") . pretty)
instance {-# INCOHERENT #-} Pretty [Char] where pretty = id
`;
const files = { 'roof.h': '#define ROOF(x) (x + 1)\n' };

async function outputOf(program: string) {
  const cwd = tree({ ...files, 'Main.hs': program });
  return (await execa('runghc', [join(cwd, 'Main.hs')], { cwd })).stdout;
}

test('a program prints the same after it is signed, with any option', async () => {
  const programs = fc.sample(fc.shuffledSubarray(INGREDIENTS, { minLength: 3, maxLength: 5 }), 6);
  expect(new Set(programs.flat()).size).toBe(INGREDIENTS.length);
  for (const chosen of programs) {
    const numbered = (field: 'code' | 'shown' | 'first') =>
      chosen.map((one, index) => one[field].replaceAll('#', `${index}`));
    const program = `${TOP}${numbered('code').join('\n')}\nmain = print (${numbered('shown').join(', ')})\n`;
    const settings: Setting[] = [
      {},
      { options: { local: true, methods: true } },
      { options: { narrow: true } },
      { options: { narrow: true, local: true }, update: true },
      { options: { exported: true } },
      ...numbered('first').map((name): Setting => ({ selection: { kind: 'names', names: [name] } })),
    ];
    const signed = new Set<string>();
    for (const setting of settings) {
      signed.add((await sign(program, { ...setting, files, name: 'Main.hs' })).text);
    }
    expect(signed.size).toBeGreaterThan(2);
    const expected = await outputOf(program);
    for (const text of signed) expect(await outputOf(text), text).toBe(expected);
  }
});

import { expect, test } from 'vitest';
import { addsig } from '../../support/cli';
import { tree } from '../../support/files';

type Report = { files: { signatures: { kind: string; narrowed: boolean; text: string }[] }[] };

async function signaturesOf(folder: string, flags: string[]) {
  const { files } = JSON.parse((await addsig(folder, ['--json', ...flags, '.'])).stdout) as Report;
  return files.flatMap(({ signatures }) =>
    signatures.map(({ kind, narrowed, text }) => [kind, narrowed, text]),
  );
}

test('a run that writes nothing signs an importer against the updated import, and methods on request', async () => {
  const folder = tree({
    'A.hs': 'module A where\na :: Int\na = True\n',
    'B.hs': 'module B where\nimport A\ndata T = T\ninstance Show T where\n  show _ = ""\nb = a\n',
  });
  expect(await signaturesOf(folder, ['--update', '--methods'])).toEqual([
    ['updated', false, 'a :: Bool'],
    ['method', false, 'show :: T -> String'],
    ['top-level', false, 'b :: Bool'],
  ]);
});

test('--narrow counts the uses in the other files, and the report says what it narrowed', async () => {
  const folder = tree({
    'Shape.hs': 'module Shape where\narea w h = w * h\ntwice x = x + x\n',
    'Main.hs': 'import Shape\nmain = print (area 2 (3 :: Double), twice (1 :: Int), twice (1 :: Word))\n',
  });
  expect(await signaturesOf(folder, ['--narrow'])).toEqual([
    ['top-level', false, 'main :: IO ()'],
    ['top-level', true, 'area :: Double -> Double -> Double'],
    ['top-level', false, 'twice :: Num a => a -> a'],
  ]);
});

import { expect, test, vi } from 'vitest';
import { DependentSessions } from '../../src/ghc/dependent-sessions';
import { addsig } from '../support/cli';
import { tree } from '../support/files';
import { ghciLog } from '../support/log';
import { cabalFile } from '../support/projects';

test("an update starts each dependent component's GHCi once", async () => {
  const names = ['a', 'b', 'c', 'd'];
  const program = (name: string) =>
    `executable ${name}\n  default-language: Haskell2010\n  hs-source-dirs: ${name}\n  main-is: Main.hs\n  build-depends: base, shop\n`;
  const main =
    'import Cell\nrow :: [a] -> String\nrow xs = concatMap cell xs\nmain :: IO ()\nmain = pure ()\n';
  const folder = tree({
    'shop.cabal': cabalFile(
      'shop',
      `  hs-source-dirs: src\n  exposed-modules: Cell\n${names.map(program).join('')}`,
    ),
    'src/Cell.hs': 'module Cell where\ncell :: a -> String\ncell x = show x\n',
    ...Object.fromEntries(names.map((name) => [`${name}/Main.hs`, main])),
  });
  const log = ghciLog();
  const { stdout } = await addsig(folder, ['--update', '--diff', ...log.flags, '.']);
  expect(stdout.match(/^\+row :: Show a => /gm)).toHaveLength(names.length);
  // The other two are cabal, and the library's GHCi.
  expect(log.starts()).toBe(names.length + 2);
});

test('where memory does not hold them all, the first sessions last and the others displace each other', () => {
  const memory = vi.spyOn(process, 'constrainedMemory').mockReturnValue(2 ** 30);
  const [sessions, stopped] = [new DependentSessions(), [] as string[]];
  memory.mockRestore();
  for (const key of 'abcdefg') sessions.add(key, { stop: () => stopped.push(key) });
  expect(stopped).toEqual(['c', 'd']);
  sessions.stopAll();
  expect(stopped.sort().join('')).toBe('abcdefg');
});

import { rmSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { execa } from 'execa';
import { afterEach, expect, test, vi } from 'vitest';
import { listedByGit } from '../../../src/frontends/cli/git';
import { filesNotIgnored } from '../../../src/frontends/cli/gitignore';
import { searchFolder } from '../../../src/frontends/cli/search';
import { addsig } from '../../support/cli';
import { tree } from '../../support/files';
import { fc } from '../../support/property';

afterEach(() => void vi.unstubAllEnvs());

const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, '']));
const git = (cwd: string, ...args: string[]) => execa('git', args, { cwd });
const found = async (top: string, folder = '.') =>
  (await searchFolder(join(top, folder))).map((file) => relative(top, file));

const IGNORING = {
  '.gitignore': 'data/\n',
  'src/.gitignore': 'Gen*.hs\n!GenKept.hs\n',
  ...empty('data/A.hs', 'src/Data/B.hs', 'src/Data/Deep/Gen.hs', 'src/Data/Deep/GenKept.hs'),
};
const KEPT = ['src/Data/B.hs', 'src/Data/Deep/GenKept.hs'];

test('git says what is ignored, in inner repositories too', async () => {
  const top = tree({
    ...IGNORING,
    ...empty('data/Tracked.hs', 'Gone.hs', 'Mine.hs', 'Global.hs', 'inner/data/C.hs', 'inner/D.hs'),
    'inner/.gitignore': 'D.hs\n',
  });
  symlinkSync('src/Data/B.hs', join(top, 'Link.hs'));
  await git(top, 'init');
  await git(top, 'config', 'core.ignoreCase', 'false');
  await git(top, 'config', 'core.excludesFile', join(tree({ ignored: 'Global.hs\n' }), 'ignored'));
  await git(top, 'add', '--force', 'data/Tracked.hs', 'Gone.hs');
  await git(join(top, 'inner'), 'init');
  tree({ '.git/info/exclude': 'Mine.hs\n' }, top);
  rmSync(join(top, 'Gone.hs'));
  expect(await found(top)).toEqual(['data/Tracked.hs', 'inner/data/C.hs', ...KEPT]);
  expect(await found(top, 'src/Data')).toEqual(KEPT);
});

test('.gitignore counts outside a repository, and without git', async () => {
  const top = tree(IGNORING);
  expect(await found(top)).toEqual(KEPT);
  await git(top, 'init');
  vi.stubEnv('PATH', '');
  expect([await found(top, 'src/Data'), await found(top, 'data')]).toEqual([KEPT, []]);
});

test('our own reading of .gitignore agrees with git', async () => {
  const folders = ['', 'a/', 'A/', 'a/b/', 'a/b/a/', 'b/a/'];
  const top = tree(empty(...folders.flatMap((folder) => [`${folder}M.hs`, `${folder}N.hs`])));
  await git(top, 'init');
  await git(top, 'config', 'core.ignoreCase', 'false');
  const pattern = fc
    .tuple(
      fc.constantFrom('', '', '!'),
      fc.constantFrom('a', 'a/', '/a', 'b/', 'a/b', 'b/*', '**/a/M.hs', 'M.hs', '/N.hs', '*.hs', '*', '*/'),
    )
    .map((parts) => parts.join(''));
  const patterns = fc.array(pattern, { maxLength: 3 }).map((lines) => lines.join('\n'));
  const files = fc.record({ '.gitignore': patterns, 'a/.gitignore': patterns, 'a/b/.gitignore': patterns });
  await fc.assert(
    fc.asyncProperty(files, fc.constantFrom('.', 'a/b'), async (ignores, name) => {
      const folder = join(tree(ignores, top), name);
      const ours = filesNotIgnored(folder, top, (path) => !path.endsWith('.git'));
      expect(ours.sort()).toEqual((await listedByGit(folder))?.sort());
    }),
    { numRuns: 80 },
  );
});

test('a folder that yields nothing is pointed out', async () => {
  const top = tree(IGNORING);
  await git(top, 'init');
  expect((await addsig(top, ['--check', 'data'])).stderr).toContain(
    'data: no .hs or .lhs file that is not ignored',
  );
});

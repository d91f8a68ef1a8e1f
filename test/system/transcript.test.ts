import { expect, test } from 'vitest';
import { addsig } from '../support/cli';
import { runEditor } from '../support/editor';
import { read, tree } from '../support/files';
import { cabalFile } from '../support/projects';

const files = { 'M.hs': 'module M where\nyes = True\n' };

test('the log has what was sent and received, with times, for the build tool too', async () => {
  const folder = tree({ ...files, 'p.cabal': cabalFile('p', '  exposed-modules: M\n') });
  expect(await addsig(folder, ['--log-file', 'a log', 'M.hs'])).toMatchObject({ exitCode: 0 });
  const log = read(folder, 'a log');
  expect(log.split('\n').filter((line) => !/^\d{4}-\S+Z \[(\d+|-)\] [<>*] /.test(line))).toEqual(['']);
  for (const part of [
    /\* started .*"cabal","repl"/,
    /< Build profile/,
    /> :load/,
    /> yes = True/,
    /< .*yes :: Bool/,
  ]) {
    expect(log).toMatch(part);
  }
});

test('an editor writes it too', async () => {
  const script = "let g:addsig = {'log_file': 'log'} | edit M.hs | AddSigsAll!";
  expect(read((await runEditor('nvim', { files, script })).folder, 'log')).toContain('> :load');
});

test('a log that cannot be written is an error, and the file stays as it was', async () => {
  const folder = tree(files);
  expect(await addsig(folder, ['--write', '--log-file', 'missing/log', 'M.hs'])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('choose another log_file'),
  });
  expect(read(folder, 'M.hs')).toBe(files['M.hs']);
});

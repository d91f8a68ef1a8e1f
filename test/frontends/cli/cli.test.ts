import { chmodSync, existsSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { version } from '../../../package.json';
import { addsig, onTerminal } from '../../support/cli';
import { ENDLESS, listing, read, splicing, tree } from '../../support/files';
import { sandbox } from '../../support/processes';

const BEFORE = 'module M (a) where\na = ()\nb = True\n';
const AFTER = 'module M (a) where\na :: ()\na = ()\nb :: Bool\nb = True\n';
const BROKEN = `${BEFORE}c = not ()\n`;
const one = (text: string | Buffer = BEFORE) => tree({ 'M.hs': text });

test('a file alone is printed and left as it is', async () => {
  const folder = one();
  expect(await addsig(folder, ['M.hs'])).toMatchObject({
    stdout: AFTER,
    stderr: '2 signatures added\n',
    exitCode: 0,
  });
  expect(read(folder, 'M.hs')).toBe(BEFORE);
});

describe('--write', () => {
  test('keeps the mode and a symbolic link, and does not touch a file that needs nothing', async () => {
    const folder = one();
    chmodSync(join(folder, 'M.hs'), 0o750);
    symlinkSync('M.hs', join(folder, 'Link.hs'));
    expect(await addsig(folder, ['Link.hs', '-i'])).toMatchObject({ stdout: '', exitCode: 0 });
    const written = statSync(join(folder, 'M.hs'));
    expect([
      read(folder, 'M.hs'),
      written.mode & 0o777,
      lstatSync(join(folder, 'Link.hs')).isSymbolicLink(),
    ]).toEqual([AFTER, 0o750, true]);
    await addsig(folder, ['--write', '--backup', 'M.hs']);
    expect(statSync(join(folder, 'M.hs'))).toMatchObject({ ino: written.ino, mtimeMs: written.mtimeMs });
    expect(listing(folder)).toEqual(['Link.hs', 'M.hs']);
  });

  test('keeps every other byte, in the C locale too', async () => {
    const bytes = (signature: string) =>
      Buffer.concat([
        Buffer.from('\uFEFFmodule M where\r\n-- caf'),
        Buffer.of(0xe9),
        Buffer.from(`\r\n${signature}größe = ()`),
      ]);
    const folder = one(bytes(''));
    await addsig(folder, ['-i', 'M.hs'], { env: { LC_ALL: 'C' } });
    expect(readFileSync(join(folder, 'M.hs'))).toEqual(bytes('größe :: ()\r\n'));
  });

  test('--backup never overwrites one', async () => {
    const folder = tree({ 'M.hs': BEFORE, 'M.hs.bak': 'older' });
    await addsig(folder, ['-i', '--backup', 'M.hs']);
    expect(['M.hs', 'M.hs.bak', 'M.hs.bak.1'].map((name) => read(folder, name))).toEqual([
      AFTER,
      'older',
      BEFORE,
    ]);
  });

  test('refuses a file that changed meanwhile', async () => {
    const folder = one(splicing('writeFile "M.hs" "theirs"'));
    expect(await addsig(folder, ['-i', 'M.hs'])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('changed while'),
    });
    expect([read(folder, 'M.hs'), listing(folder)]).toEqual(['theirs', ['M.hs']]);
  });

  test('refuses a read-only file', async () => {
    const folder = one();
    chmodSync(join(folder, 'M.hs'), 0o444);
    expect(await addsig(folder, ['-i', 'M.hs'])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('read-only'),
    });
    expect(read(folder, 'M.hs')).toBe(BEFORE);
  });

  test('leaves the file whole when there is no room to write it', async () => {
    const source = `${BEFORE}${'-- padding\n'.repeat(1000)}`;
    const folder = tree({ 'M.hs': source });
    // Filling a real disk would take root, so writes into this one folder break off instead.
    const script = `
      import fs from 'node:fs';
      import { syncBuiltinESMExports } from 'node:module';
      const { writeFileSync } = fs;
      fs.writeFileSync = (path, data, options) => {
        if (!String(path).startsWith(${JSON.stringify(folder)})) return writeFileSync(path, data, options);
        writeFileSync(path, data.subarray(0, 100), options);
        throw Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC', syscall: 'write' });
      };
      syncBuiltinESMExports();`;
    const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(script)}` };
    expect(await addsig(folder, ['-i', 'M.hs'], { env })).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('no space'),
    });
    expect([read(folder, 'M.hs'), listing(folder)]).toEqual([source, ['M.hs']]);
  });

  test.each(['SIGINT', 'SIGKILL'] as const)('leaves the file, and no GHCi, after %s', async (signal) => {
    const folder = one(ENDLESS);
    const { env, leftovers } = sandbox(tree({}));
    const running = addsig(folder, ['-i', 'M.hs'], { env });
    await expect.poll(() => existsSync(join(folder, 'started'))).toBe(true);
    running.kill(signal);
    expect(await running).toMatchObject(signal === 'SIGINT' ? { exitCode: 130 } : { signal });
    await expect.poll(leftovers).toEqual([]);
    expect(read(folder, 'M.hs')).toBe(ENDLESS);
  });
});

test('--check lists what is missing', async () => {
  expect(await addsig(one(BROKEN), ['--check', 'M.hs'])).toMatchObject({
    stdout:
      'M.hs:2:1: missing signature: a :: ()\nM.hs:3:1: missing signature: b :: Bool\nM.hs:4:1: missing signature for c (has-error)\n',
    exitCode: 1,
  });
  expect(await addsig(one(AFTER), ['--check', 'M.hs'])).toMatchObject({ stdout: '', exitCode: 0 });
});

test('a terminal gets colours and a progress bar, unless NO_COLOR says no to the first', async () => {
  const [coloured, plain] = [
    await onTerminal(one(), '--diff M.hs'),
    await onTerminal(one(), '--diff M.hs', '1'),
  ];
  expect(coloured).toContain('\x1B[32m+a :: ()');
  expect(plain).toContain('] 0/1');
  expect(plain).not.toContain('\x1B[32m');
});

test('a pipe gets no colours, on a CI machine either', async () => {
  const env = { CI: 'true', NO_COLOR: undefined };
  const { stdout, stderr } = await addsig(one(), ['--diff', 'M.hs', 'Nope.hs'], { env });
  expect(stdout).toContain('\n+a :: ()\n');
  expect(stderr).toContain('Nope.hs: error:');
  expect(stdout + stderr).not.toContain('\x1B');
});

test('--json reports signatures, skips and failures', async () => {
  const { stdout, exitCode } = await addsig(one(BROKEN), ['--json', 'M.hs', 'Nope.hs']);
  const edit = { start: { line: 2, column: 1 }, end: { line: 2, column: 1 }, text: 'a :: ()\n' };
  expect(exitCode).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    files: [
      {
        path: 'M.hs',
        edits: [edit, {}],
        signatures: [
          { name: 'a', kind: 'top-level', text: 'a :: ()', line: 2, column: 1, edits: [edit] },
          {},
        ],
        imports: [],
        pragmas: [],
        skipped: [{ name: 'c', reason: 'has-error', line: 4, column: 1 }],
        errors: [{ line: 4, column: 9 }],
        failure: null,
      },
      { path: 'Nope.hs', signatures: [], failure: { code: 'file-access' } },
    ],
  });
});

describe('--stdin-filename', () => {
  test('filters as if the text were that file, and exits 0 when it only skipped some', async () => {
    const folder = tree({ 'src/L.hs': 'module L where\nl = ()\n' });
    const input = 'module New.M where\nimport L\nm = l\nc = not ()\n';
    expect(await addsig(folder, ['--stdin-filename', 'src/New/M.hs'], { input })).toMatchObject({
      stdout: input.replace('m =', 'm :: ()\nm ='),
      exitCode: 0,
    });
  });

  test('hands its input back on an error', async () => {
    const input = '{-# LANGUAGE Nope #-}\na = ()\n';
    expect(await addsig(tree({}), ['--stdin-filename', 'M.hs'], { input })).toMatchObject({
      stdout: input,
      exitCode: 2,
    });
  });
});

test.each([
  [['--line', '4'], ['b :: Bool']],
  [
    ['--name', 'a', '--name', 'b'],
    ['a :: ()', 'b :: Bool'],
  ],
  [['--exported'], ['a :: ()']],
  [['--name', 'c', '--local', '--no-add-imports'], ['x :: ()']],
  [['--name', 'b', '--width', '5'], ['b ::']],
  [['--name', 'd', '--update'], ['d :: ()']],
])('%j', async (flags, added) => {
  const text =
    'module M (a) where\nimport Data.IORef (newIORef)\na = ()\nb = True\nc = newIORef x\n  where\n    x = ()\nd :: Int\nd = ()\n';
  const { stdout } = await addsig(one(text), ['M.hs', ...flags]);
  expect(
    stdout
      .split('\n')
      .filter((line) => line.includes('::') && !text.includes(line))
      .map((line) => line.trim()),
  ).toEqual(added);
});

test('--help has examples, and --version the version', async () => {
  expect(await addsig('.', ['--help'])).toMatchObject({
    stdout: expect.stringContaining('addsig --write src'),
    exitCode: 0,
  });
  expect(await addsig('.', ['--version'])).toMatchObject({ stdout: `${version}\n`, exitCode: 0 });
});

test.each([
  [[], 'Usage:'],
  [['--nope', 'M.hs'], 'unknown option'],
  [['--backup', 'M.hs'], '--backup goes with --write'],
  [['--write', '--check', 'M.hs'], 'cannot be used with'],
  [['.'], 'give --write, --check'],
  [['--line', 'x', 'M.hs'], 'whole number'],
  [['--line', '1', 'M.hs'], 'no declaration here'],
  [['--name', 'z', 'M.hs'], 'no top-level binding is named z'],
  [['--width', 'wide', 'M.hs'], 'must be a number'],
  [['Nope.hs'], 'no such file'],
  [['Wide.hs'], 'UTF-16'],
])('%j is an error', async (args, message) => {
  const folder = tree({ 'M.hs': BEFORE, 'Wide.hs': Buffer.from(`\uFEFF${BEFORE}`, 'utf16le') });
  expect(await addsig(folder, args)).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining(message),
    exitCode: 2,
  });
});

test("the search path is on GHCi's command line, and never set at its prompt", async () => {
  const folder = tree({ 'A.hs': 'module A where\na = ()\n', 'B.hs': 'module B where\nimport A\nb = a\n' });
  expect((await addsig(folder, ['--check', '--log-file', 'log', '.'])).stdout).toContain('b :: ()');
  expect(read(folder, 'log')).toMatch(/"-i","-i[^"]*shadow"/);
  expect(read(folder, 'log')).not.toContain(':set -i');
});

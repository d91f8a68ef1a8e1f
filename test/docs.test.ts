import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { OPTIONS } from '../src/options';
import { addsig, CLI } from './support/cli';
import { runEditor } from './support/editor';
import { read, ROOT, tree } from './support/files';

const found = (file: string, pattern: RegExp) => [...new Set(read(ROOT, file).match(pattern))];
const absentFrom = (file: string, names: string[]) => {
  expect(names.length).toBeGreaterThan(3);
  return names.filter((name) => !read(ROOT, file).includes(name));
};

test(':help finds every command, mapping and option, and names every function', async () => {
  const folder = tree({});
  cpSync(join(ROOT, 'doc/addsig.txt'), join(folder, 'doc/addsig.txt'));
  await runEditor('nvim', { folder, script: 'helptags doc' });
  const tags = read(folder, 'doc/tags').match(/^\S+/gm);
  expect(tags).toEqual(
    expect.arrayContaining([
      ...found('plugin/addsig.vim', /AddSig\w*/g).map((command) => `:${command}`),
      ...found('plugin/addsig.vim', /<Plug>\S+/g),
      ...Object.keys(OPTIONS).map((name) => `addsig-${name}`),
    ]),
  );
  expect(absentFrom('doc/addsig.txt', found('autoload/addsig.vim', /(?<=^function! )addsig#\w+/gm))).toEqual(
    [],
  );
});

test('the pages and the Lua annotations name every option, flag, reason and code', async () => {
  const members = /(?<=^ {2}\| ')[\w-]+/gm;
  const flags = (await addsig('.', ['--help'])).stdout.match(/--[a-z][\w-]+/g) ?? [];
  expect(absentFrom('docs/options.md', Object.keys(OPTIONS))).toEqual([]);
  expect(absentFrom('lua/addsig/init.lua', Object.keys(OPTIONS))).toEqual([]);
  expect(
    absentFrom('docs/command-line.md', flags).filter((flag) => !read(ROOT, 'docs/options.md').includes(flag)),
  ).toEqual([]);
  expect(absentFrom('docs/signatures.md', found('src/request.ts', members))).toEqual([]);
  expect(absentFrom('docs/command-line.md', found('src/errors.ts', members))).toEqual([]);
});

test("the editor's own defaults and names are the schema's", async () => {
  const names = ['on_save', 'quit_wait', 'preview', 'preview_delay', 'node'] as const;
  const script = `
    Note map(${JSON.stringify(names)}, 'addsig#options#get(0, v:val)')
    let g:addsig = {${Object.keys(OPTIONS)
      .map((name) => `'${name}': 0`)
      .join()}}
    Note addsig#options#are_misspelt(0)
  `;
  expect((await runEditor('nvim', { script })).notes).toEqual([
    names.map((name) => OPTIONS[name].default),
    false,
  ]);
});

test('the pre-commit hook stops an unsigned module and lets a signed one through', async () => {
  const hook = /```sh\n(#!\/bin\/sh[^]*?)```/.exec(read(ROOT, 'docs/command-line.md'))![1]!;
  const bin = tree({ addsig: `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n` });
  const cwd = tree({ 'a b/M.hs': 'module M where\nm = ()\n', 'hooks/pre-commit': hook });
  const settings = [
    'user.name=Test',
    'user.email=test@example.com',
    'core.hooksPath=hooks',
    'commit.gpgsign=false',
  ];
  const git = (...args: string[]) =>
    execa('git', [...settings.flatMap((one) => ['-c', one]), ...args], {
      cwd,
      reject: false,
      env: { PATH: `${bin}:${process.env.PATH}` },
    });
  await git('init');
  await git('add', '.');
  expect(await git('commit', '-m', 'one')).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('a b/M.hs:2:1'),
  });
  await addsig(cwd, ['--write', '.']);
  await git('add', '.');
  expect(await git('commit', '-m', 'one')).toMatchObject({ exitCode: 0 });
});

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runEditor } from '../../support/editor';
import { read, ROOT } from '../../support/files';

const files = { 'M.hs': 'module M where\na = b where b = ()\nc = ()\n' };

test('the stock Node host serves it after :UpdateRemotePlugins, and each command acts once', async () => {
  const stock = `let g:node_host_prog = '${join(ROOT, 'node_modules/.bin/neovim-node-host')}'`;
  const { folder } = await runEditor('nvim', { files, script: `${stock}\nUpdateRemotePlugins` });
  expect(read(folder, 'rplugin.vim')).toContain('AddsigAsk');

  const script = `
    ${stock}
    edit M.hs | 3AddSig | Settle
    Note [Text(), count(execute('messages'), 'addsig:'), remote#host#IsRunning('node'), len(Children())]
  `;
  const { notes } = await runEditor('nvim', { folder, script });
  expect(notes).toEqual([['module M where\na = b where b = ()\nc :: ()\nc = ()\n', 1, 1, 1]]);
});

test('the Lua API', async () => {
  const script = `
    edit M.hs
    lua addsig = require('addsig')
    lua addsig.add(3); assert(addsig.wait(100))
    Note getline(3)
    2 | lua addsig.add_local(); assert(addsig.wait(100))
    Note getline(2)
    lua addsig.setup({ on_save = true }); addsig.setup({ width = 60 }); addsig.setup()
    write | Settle | Note [readfile('M.hs')[1], g:addsig]
  `;
  expect((await runEditor('nvim', { files, script })).notes).toEqual([
    'c :: ()',
    'a = b where b :: ()',
    ['a :: ()', { on_save: true, width: 60 }],
  ]);
});

test('the reasons are diagnostics too, until they are outdated', async () => {
  const shown = `luaeval('vim.tbl_map(function(d) return { d.lnum, d.source, d.message } end, vim.diagnostic.get(0))')`;
  const script = `edit M.hs | call append('$', 'wrong = not ()') | AddSigsAll! | Note ${shown} \n write | Note ${shown}`;
  expect((await runEditor('nvim', { files, script })).notes).toEqual([
    [[5, 'addsig', expect.stringContaining('wrong skipped')]],
    [],
  ]);
});

test(':checkhealth makes a round trip, and names a misspelt option', async () => {
  const check = `
    checkhealth addsig
    Until Text() =~# 'round trip'
    Note Text()
  `;
  const script = `edit M.hs \n ${check} \n tabonly | edit M.hs | let g:addsig = {'preveiw': 0} \n ${check}`;
  const [healthy, misspelt] = (await runEditor('nvim', { files, script })).notes;
  expect(healthy).toMatch(
    /Node\.js v\d+[^]*is built[^]*parser is tree-sitter[^]*GHCi \d+[^]*cabal \d+[^]*stack [^]*M\.hs: no project[^]*well :: Bool/,
  );
  expect(healthy).not.toContain('ERROR');
  expect(misspelt).toMatch(/ERROR.*did you mean "preview"/);
});

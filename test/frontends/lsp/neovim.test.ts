import { delimiter } from 'node:path';
import { expect, test } from 'vitest';
import { CLI } from '../../support/cli';
import { runEditor } from '../../support/editor';
import { read, ROOT, tree } from '../../support/files';

const [NEWER, OLDER] = read(ROOT, 'docs/language-server.md').match(/(?<=```lua\n)[^]*?(?=```)/g)!;
const SETUP = `if vim.fn.has('nvim-0.12') == 1 then\n${NEWER}else\n${OLDER}end`;
const CLIENT = `
  local client
  assert(vim.wait(60000, function()
    client = (vim.lsp.get_clients or vim.lsp.get_active_clients)()[1]
    return client and client.initialized
  end))
  local id = client.id
  local document = { uri = vim.uri_from_bufnr(0) }
  function Ask(method, params)
    params.textDocument = document
    return vim.lsp.buf_request_sync(0, method, params, 60000)[id].result
  end
  function Actions(line, only)
    local position = { line = line - 1, character = 0 }
    return Ask('textDocument/codeAction', { range = { start = position, ['end'] = position }, context = { diagnostics = {}, only = only } })
  end
  function Apply(action)
    vim.lsp.util.apply_workspace_edit(action.edit, 'utf-16')
  end
`;

test("lenses, quick fixes and the source action in Neovim's client, set up as the docs say", async () => {
  const bin = tree({ addsig: `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n` });
  const { notes } = await runEditor('nvim', {
    files: {
      'setup.lua': SETUP,
      'client.lua': CLIENT,
      'M.hs': 'module M where\nimport {- 😀 -} Data.IORef (newIORef)\na = newIORef ()\nb = ()\nc = ()\n',
    },
    env: { PATH: bin + delimiter + process.env.PATH },
    script: `
      luafile setup.lua
      edit M.hs | luafile client.lua
      Note map(v:lua.Ask('textDocument/codeLens', {'_': 0}), '[v:val.range.start.line, v:val.command.title]')
      Note map(v:lua.Actions(3), 'v:val.title')
      lua Apply(Actions(3, { 'quickfix' })[1])
      lua Ask('workspace/executeCommand', Ask('textDocument/codeLens', {})[1].command)
      Note Text()
      lua Apply(Actions(1, { 'source' })[1])
      Note [getline(7), v:lua.Actions(1)]
    `,
  });
  expect(notes).toEqual([
    [
      [2, 'a :: IO (IORef ())'],
      [3, 'b :: ()'],
      [4, 'c :: ()'],
    ],
    ['Add signature: a :: IO (IORef ())', 'Add all missing signatures'],
    'module M where\nimport {- 😀 -} Data.IORef (IORef, newIORef)\na :: IO (IORef ())\na = newIORef ()\nb :: ()\nb = ()\nc = ()\n',
    ['c :: ()', []],
  ]);
});

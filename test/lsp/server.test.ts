import { pathToFileURL } from 'node:url';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { CancellationTokenSource, createMessageConnection, LSPErrorCodes } from 'vscode-languageserver/node';
import { CLI } from '../support/cli';
import { runEditor } from '../support/editor';
import { tree } from '../support/files';
import { sandbox } from '../support/processes';

const CLIENT = `
  local id = vim.lsp.start_client({ cmd = { vim.env.NODE, vim.env.CLI, '--lsp' }, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, id)
  assert(vim.wait(60000, function() return (vim.lsp.get_client_by_id(id) or {}).initialized end))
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

test("lenses, quick fixes and the source action in Neovim's client", async () => {
  const { notes } = await runEditor('nvim', {
    files: {
      'client.lua': CLIENT,
      'M.hs': 'module M where\nimport {- 😀 -} Data.IORef (newIORef)\na = newIORef ()\nb = ()\nc = ()\n',
    },
    env: { NODE: process.execPath, CLI },
    script: `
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

test('cancellation, stale versions, progress and shutdown', async () => {
  const folder = tree({ 'slow-ghci': '#!/bin/sh\nwhile [ ! -e go ]; do sleep 0.05; done\nexec ghci "$@"\n' });
  const { env, leftovers } = sandbox(tree({}));
  const server = execa(process.execPath, [CLI, '--lsp'], { env, buffer: false });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const progressBegan = new Promise((resolve) =>
    connection.onRequest('window/workDoneProgress/create', () => resolve(true)),
  );
  connection.listen();
  await connection.sendRequest('initialize', {
    capabilities: { window: { workDoneProgress: true } },
    initializationOptions: { ghci_command: [join(folder, 'slow-ghci')] },
  });
  const textDocument = {
    uri: pathToFileURL(join(folder, 'M.hs')).href,
    version: 1,
    languageId: 'haskell',
    text: 'module M where\na = ()\n',
  };
  await connection.sendNotification('textDocument/didOpen', { textDocument });

  const source = new CancellationTokenSource();
  const lenses = (token = new CancellationTokenSource().token) =>
    connection
      .sendRequest('textDocument/codeLens', { textDocument }, token)
      .catch((error: { code: number }) => error.code);
  const [cancelled, stale] = [lenses(source.token), lenses()];
  await progressBegan;
  source.cancel();
  await connection.sendNotification('textDocument/didChange', {
    textDocument: { ...textDocument, version: 7 },
    contentChanges: [{ text: 'module M where\nb = ()\n' }],
  });
  const range = { start: { line: 1, character: 0 }, end: { line: 1, character: 0 } };
  const actions = connection.sendRequest('textDocument/codeAction', {
    textDocument,
    range,
    context: { only: ['quickfix'] },
  });
  tree({ go: '' }, folder);
  expect([await cancelled, await stale]).toEqual([
    LSPErrorCodes.RequestCancelled,
    LSPErrorCodes.ContentModified,
  ]);
  expect(await actions).toMatchObject([
    { edit: { documentChanges: [{ textDocument: { version: 7 }, edits: [{ newText: 'b :: ()\n' }] }] } },
  ]);

  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  expect((await server).exitCode).toBe(0);
  await expect.poll(leftovers).toEqual([]);
});

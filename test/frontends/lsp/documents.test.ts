import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import { connect, MODERN } from '../../support/lsp';

test('an import is read from its open document, until that is closed', async () => {
  const client = connect([], { 'L.hs': 'module L where\nl = ()\n' });
  await client.initialize(MODERN);
  const user = await client.open('M.hs', 'module M where\nimport L\nm = l\n');
  const { uri } = await client.open('L.hs', 'module L where\nl = True\n');
  expect(await user.titles()).toEqual(['m :: Bool']);
  await client.connection.sendNotification('textDocument/didClose', { textDocument: { uri } });
  expect(await user.titles()).toEqual(['m :: ()']);
});

test('any URI gets lenses, and a file that is not plain Haskell gets no complaint', async () => {
  const client = connect([], { 'L.hs': 'module L where\nl = ()\n', 'sub/S.hs': 'module S where\ns = ()\n' });
  await client.initialize(MODERN);
  const [plain, literate] = ['module M where\na = ()\n', 'Prose.\n\n> module M where\n> a = ()\n'];
  for (const [uri, text, language] of [
    ['untitled:Untitled-1', plain, 'haskell'],
    ['untitled:Untitled-2', literate, 'literate haskell'],
    ['file://', literate, 'lhaskell'],
    ['git:/project/M.lhs?ref=a.b', literate, 'haskell'],
    ['file://elsewhere.invalid/project/M.hs', plain, 'haskell'],
    ['file:///100%/M.hs', plain, 'haskell'],
    [`file://${hostname()}${client.folder}/sub/M.hs`, 'module M where\nimport S\na = s\n', 'haskell'],
  ] as const) {
    expect(await (await client.open(uri, text, language)).titles(), uri).toEqual(['a :: ()']);
  }
  for (const name of ['M.hs-boot', 'M.hsc', 'git:/M.hsc']) {
    const document = await client.open(name, plain);
    expect([await document.titles(), await document.actions(2)]).toEqual([[], []]);
  }
  expect(client.shown()).toEqual([]);
});

import { expect, test } from 'vitest';
import { LSPErrorCodes } from 'vscode-languageserver/node';
import { tree } from '../../support/files';
import { codeOf, connect, LITERALS, MODERN } from '../../support/lsp';

const CELL = 'module Cell where\ncell :: a -> String\ncell x = show x\n';
const TABLE = 'module Table where\nimport Cell\nrow :: [a] -> String\nrow = concatMap cell\n';

test('an update is one edit of every module that must change, and says so before and after', async () => {
  const client = connect([], { 'Cell.hs': CELL, 'Table.hs': TABLE });
  await client.initialize(MODERN);
  const [action] = await (await client.open('Cell.hs', CELL)).actions(3, 3, ['quickfix']);
  expect(action!.title).toBe('Update signature: cell :: Show a => a -> String (also edits Table.hs)');

  // The edit is for the text that the file has when the action is chosen.
  tree({ 'Table.hs': `\n\n${TABLE}` }, client.folder);
  expect((await client.resolve(action))!.documentChanges).toMatchObject([
    { textDocument: { version: 1 } },
    {
      textDocument: { uri: expect.stringMatching(/Table\.hs$/), version: null },
      edits: [{ range: { start: { line: 4 } } }],
    },
  ]);
  expect(client.shown().join().split('\n')).toEqual([
    'addsig: 2 signatures updated',
    'Cell.hs: cell :: Show a => a -> String (was a -> String)',
    'Table.hs: row :: Show a => [a] -> String (was [a] -> String)',
  ]);
});

test('nothing is edited if a file that is not open changes while it is checked', async () => {
  const splice = 'runIO (appendFile "Table.hs" "-- theirs\\n") >> pure []\n';
  const table = `{-# LANGUAGE TemplateHaskell #-}\n${TABLE.replace('Cell\n', 'Cell\nimport Language.Haskell.TH\n')}${splice}`;
  const client = connect([], { 'Cell.hs': CELL, 'Table.hs': table });
  await client.initialize(MODERN);
  const { uri } = await client.open('Cell.hs', CELL);
  const update = client.execute({ command: 'addsig.update', arguments: [uri, 'cell'] });
  expect([await codeOf(update), client.sent('workspace/applyEdit')]).toEqual([
    LSPErrorCodes.ContentModified,
    [],
  ]);
});

test('an update says where errors remain, also if it changes nothing', async () => {
  const client = connect();
  await client.initialize(LITERALS);
  const document = await client.open('Cell.hs', `${CELL}wrong :: Bool\nwrong = not ()\n`);
  const command = { command: 'addsig.update', arguments: [document.uri, 'cell'] };
  await document.change(document.after(await client.execute(command)));
  expect(await client.execute(command)).toBeUndefined();
  expect(client.shown().map((message) => message.split('\n').at(-1))).toEqual([
    'GHC still reports 1 error: Cell.hs:5',
    'addsig: GHC still reports 1 error: Cell.hs:5',
  ]);
});

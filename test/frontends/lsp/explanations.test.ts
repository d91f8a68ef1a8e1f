import { expect, test } from 'vitest';
import type { InlayHint, PublishDiagnosticsParams } from 'vscode-languageserver/node';
import { connect, MODERN } from '../../support/lsp';

test('says why it skips a binding, in hints and after "Add all", without GHC\'s error', async () => {
  const client = connect();
  await client.initialize(MODERN);
  const document = await client.open('M.hs', 'module M where\na = ()\nb = not ()\nc = b\n');
  const published = () =>
    client.sent<PublishDiagnosticsParams>('textDocument/publishDiagnostics').at(-1)?.diagnostics;
  await client.connection.sendNotification('textDocument/didSave', { textDocument: { uri: document.uri } });
  const messages = ['b skipped: fix its error first', 'c skipped: it uses `b`, which has an error'];
  await expect.poll(published).toMatchObject(messages.map((message) => ({ severity: 4, message })));

  const [all] = await document.actions(1, 1, ['source']);
  await document.change(document.after(all!.edit));
  expect(await client.execute(all!.command)).toBeUndefined();
  expect(client.shown()).toEqual([`addsig: ${messages.join('\n')}`]);
  await document.change('module M where\n');
  await expect.poll(published).toEqual([]);
});

test('an inlay hint shows a signature, and carries its edit', async () => {
  const client = connect();
  await client.initialize(MODERN);
  const { uri, after } = await client.open('M.hs', 'module M where\na = ()\nb = True\n');
  const range = { start: { line: 2, character: 0 }, end: { line: 3, character: 0 } };
  const hints = await client.connection.sendRequest<InlayHint[]>('textDocument/inlayHint', {
    textDocument: { uri },
    range,
  });
  expect(hints).toMatchObject([{ label: 'b :: Bool', position: { line: 2, character: 8 } }]);
  expect(after({ changes: { [uri]: hints[0]!.textEdits! } })).toBe(
    'module M where\na = ()\nb :: Bool\nb = True\n',
  );
});

test('a local binding has an action, and its command does the same', async () => {
  const text = 'module M where\na :: Bool\na = b\n  where\n    b = True\n';
  for (const capabilities of [MODERN, {}]) {
    const client = connect();
    await client.initialize(capabilities);
    const document = await client.open('M.hs', text);
    const [action] = await document.actions(5, 5, ['quickfix']);
    expect(action!.title).toBe('Add local signature: b :: Bool');
    expect(document.after(action!.edit ?? (await client.execute(action)))).toBe(
      text.replace('    b =', '    b :: Bool\n    b ='),
    );
  }
});

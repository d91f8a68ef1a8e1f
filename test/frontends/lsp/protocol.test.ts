import { execa } from 'execa';
import { expect, test } from 'vitest';
import { CancellationTokenSource, ErrorCodes, LSPErrorCodes } from 'vscode-languageserver/node';
import { ENDLESS, tree } from '../../support/files';
import { codeOf, connect, MODERN } from '../../support/lsp';

const TEXT = 'module M (a) where\na = ()\nb = ()\n';

test('a cancelled request is answered while the build still runs, and a stale one when it ends', async () => {
  const client = connect([], {
    'hie.yaml': 'cradle: {bios: {program: ./flags}}\n',
    flags:
      '#!/bin/sh\necho building\nwhile [ ! -e go ]; do sleep 0.05; done\necho -Wall > "$HIE_BIOS_OUTPUT"\n',
  });
  await client.initialize(MODERN);
  const document = await client.open('M.hs', TEXT);
  const progress = () => client.sent<{ token: string; value: { message?: string } }>('$/progress');

  const stopped = codeOf(document.lenses());
  await expect.poll(() => progress().map(({ value }) => value.message)).toContain('building');
  const source = new CancellationTokenSource();
  const [cancelled, stale] = [codeOf(document.lenses(source.token)), codeOf(document.lenses())];
  await client.connection.sendNotification('window/workDoneProgress/cancel', { token: progress()[0]!.token });
  expect(await stopped).toBe(LSPErrorCodes.RequestCancelled);
  source.cancel();
  expect(await cancelled).toBe(LSPErrorCodes.RequestCancelled);

  await document.change('module M where\nc = ()\n');
  const actions = document.actions(2, 2, ['quickfix']);
  tree({ go: '' }, client.folder);
  expect(await stale).toBe(LSPErrorCodes.ContentModified);
  expect(await actions).toMatchObject([
    { edit: { documentChanges: [{ textDocument: { version: 2 }, edits: [{ newText: 'c :: ()\n' }] }] } },
  ]);
});

test('requests are refused before initialize and after shutdown', async () => {
  const client = connect();
  const { connection } = client;
  const lenses = () =>
    codeOf(connection.sendRequest('textDocument/codeLens', { textDocument: { uri: 'a:b' } }));
  expect(await lenses()).toBe(ErrorCodes.ServerNotInitialized);
  await expect(client.initialize({}, { widht: 1 })).rejects.toThrow('did you mean "width"');
  await client.initialize({});
  expect(await lenses()).toEqual([]);
  await connection.sendRequest('shutdown');
  for (const request of [
    lenses(),
    codeOf(connection.sendRequest('shutdown')),
    codeOf(connection.sendRequest('x')),
  ]) {
    expect(await request).toBe(ErrorCodes.InvalidRequest);
  }
  await connection.sendNotification('exit');
  expect((await client.server).exitCode).toBe(0);
});

test('the server ends with the process that --clientProcessId names', async () => {
  const editor = execa('cat');
  const client = connect(['--stdio', `--clientProcessId=${editor.pid}`]);
  await client.initialize({});
  editor.stdin.end();
  expect((await client.server).exitCode).toBe(1);
});

test('settings are followed, whether sent or fetched, and wrong ones are refused', async () => {
  const client = connect();
  client.answers['workspace/configuration'] = [{ exported: true }];
  await client.initialize({
    workspace: {
      configuration: true,
      codeLens: { refreshSupport: true },
      didChangeConfiguration: { dynamicRegistration: true },
    },
  });
  const document = await client.open('M.hs', TEXT);
  const lensesWith = async (settings: unknown) => {
    await client.connection.sendNotification('workspace/didChangeConfiguration', { settings });
    return (await document.lenses()).length;
  };
  expect(await document.lenses()).toHaveLength(1);
  expect(await lensesWith({ addsig: {} })).toBe(2);
  expect(await lensesWith({ exported: true, haskell: {} })).toBe(1);
  expect(await lensesWith({ addsig: { exproted: false } })).toBe(1);
  client.answers['workspace/configuration'] = [null];
  expect(await lensesWith(null)).toBe(2);

  expect(client.shown()).toEqual([expect.stringContaining('did you mean "exported"')]);
  expect(client.sent('workspace/codeLens/refresh')).toHaveLength(4);
  expect(client.sent('client/registerCapability')).toMatchObject([
    { registrations: [{ method: 'workspace/didChangeConfiguration' }] },
  ]);
});

test('the progress message counts the modules of a long load', async () => {
  const names = Array.from({ length: 12 }, (_, n) => `L${n}`);
  const files = Object.fromEntries(names.map((name) => [`${name}.hs`, `module ${name} where\n`]));
  const stuck = ENDLESS.replace('where\n', `where\n${names.map((name) => `import ${name}\n`).join('')}`);
  const client = connect([], { ...files, 'M.hs': stuck });
  await client.initialize(MODERN);
  const cancellation = new CancellationTokenSource();
  const lenses = (await client.open('Top.hs', 'module Top where\nimport M\ntop = ()\n')).lenses(
    cancellation.token,
  );
  const latest = () => client.sent<{ value: { message?: string } }>('$/progress').at(-1)?.value.message;
  await expect.poll(latest).toMatch(/^1\d\/1\d M$/);
  cancellation.cancel();
  expect(await codeOf(lenses)).toBe(LSPErrorCodes.RequestCancelled);
});

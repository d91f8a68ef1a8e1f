import { expect, test } from 'vitest';
import { ErrorCodes } from 'vscode-languageserver/node';
import { codeOf, connect, LITERALS, MODERN } from '../../support/lsp';
import { ghciLog } from '../../support/log';

const many = Array.from({ length: 100 }, (_, n) => `v${n} = ()\n`).join('');
const MANY = `module M where\nimport Data.IORef (newIORef)\nimport Data.STRef (newSTRef)\na = newIORef ()\nb x = newSTRef x\n${many}`;
const WITH_A = MANY.replace('(newIORef)', '(IORef, newIORef)').replace('a =', 'a :: IO (IORef ())\na =');

test('the fixes of a range cost two loads, and a client that can resolves the one it wants', async () => {
  const log = ghciLog();
  const client = connect(log.flags);
  expect(await client.initialize(MODERN)).toMatchObject({
    capabilities: { codeActionProvider: { resolveProvider: true } },
  });
  const document = await client.open('M.hs', MANY);
  const actions = await document.actions(4, 105, ['quickfix']);
  expect([actions.length, log.loads(), actions.filter(({ edit }) => edit)]).toEqual([102, 2, []]);
  const edit = await client.resolve(actions[0]);
  expect([document.after(edit), edit]).toMatchObject([
    WITH_A,
    { documentChanges: [{ textDocument: { version: 1 } }] },
  ]);
});

test('a client that cannot resolve gets each edit with only its own imports, in the plain form', async () => {
  const log = ghciLog();
  const client = connect(log.flags);
  await client.initialize(LITERALS);
  const document = await client.open('M.hs', MANY);
  const actions = await document.actions(4, 105, ['quickfix']);
  expect([actions.length, log.loads(), Object.keys(actions[0]!.edit!)]).toEqual([102, 2, ['changes']]);
  expect(document.after(actions[0]!.edit)).toBe(WITH_A);
  expect(document.after(actions[2]!.edit)).toBe(MANY.replace('v0 =', 'v0 :: ()\nv0 ='));

  // Beside an error, one signature may need another, so each is verified when it is chosen.
  await document.change('module M where\na = ()\nb = ()\nc = not ()\n');
  const [first] = await document.actions(2, 4, ['quickfix']);
  expect(first!.edit).toBeUndefined();
  expect(document.after(await client.execute(first!.command))).toContain('a :: ()\na = ()\nb = ()');
});

test('a client without code action literals gets commands, and hears why one comes to nothing', async () => {
  const client = connect();
  expect(await client.initialize({})).toMatchObject({ capabilities: { codeActionProvider: true } });
  const document = await client.open('M.hs', 'module M where\na = ()\nb = ()\n');
  const [one, all] = await document.actions(2);
  expect([one, all]).toEqual([
    { title: 'Add signature: a :: ()', command: 'addsig.sign', arguments: [document.uri, 'a'] },
    { title: 'Add all missing signatures', command: 'addsig.signAll', arguments: [document.uri] },
  ]);
  expect(document.after(await client.execute(all))).toBe(
    'module M where\na :: ()\na = ()\nb :: ()\nb = ()\n',
  );

  client.answers['workspace/applyEdit'] = { applied: false, failureReason: 'read-only' };
  await client.execute(one);
  await document.change('module M where\na = not ()\n');
  await client.execute(one);
  await document.change('module M where\n');
  await client.execute(one);
  expect(client.shown()).toEqual([
    'addsig: the editor did not apply the edit: read-only',
    expect.stringContaining('a skipped'),
    'addsig: no top-level binding is named a',
  ]);
  for (const wrong of [{ command: 'other' }, { command: 'addsig.sign' }]) {
    expect(await codeOf(client.execute(wrong))).toBe(ErrorCodes.InvalidParams);
  }
});

test('a stale signature and each method have a fix of their own', async () => {
  const client = connect();
  await client.initialize(MODERN);
  const instance = (type: string) => `data ${type} = ${type}\ninstance Show ${type} where\n  show _ = ""\n`;
  const document = await client.open(
    'M.hs',
    `{-# LANGUAGE InstanceSigs #-}\nmodule M where\nsame :: a -> Bool\nsame x = x == x\n${instance('A')}${instance('B')}`,
  );
  const actions = await document.actions(3, 10);
  expect(actions.map(({ title }) => title)).toEqual([
    'Update signature: same :: Eq a => a -> Bool',
    'Add signature: show :: A -> String',
    'Add signature: show :: B -> String',
  ]);
  const signaturesAfter = async (index: number) =>
    document.after(await client.resolve(actions[index])).match(/\w+ ::.*/g);
  expect(await signaturesAfter(0)).toEqual(['same :: Eq a => a -> Bool']);
  expect(await signaturesAfter(2)).toEqual(['same :: a -> Bool', 'show :: B -> String']);

  await document.change('module M where\n');
  await expect(client.resolve(actions[2])).rejects.toThrow('choose show again');
});

test('a binding that its uses narrow is offered both ways', async () => {
  const client = connect();
  await client.initialize(MODERN);
  const text = 'double x = x + x\nsame x = x\nmain :: IO ()\nmain = print (same (double (2 :: Int)))\n';
  const document = await client.open('Main.hs', text);
  const actions = await document.actions(1, 2, ['quickfix', 'refactor']);
  expect(actions.map(({ kind, title }) => [kind, title])).toEqual([
    ['quickfix', 'Add signature: double :: Num a => a -> a'],
    ['quickfix', expect.stringContaining('Add signature: same :: ')],
    ['refactor.rewrite', 'Add narrowed signature: double :: Int -> Int'],
  ]);
  expect(document.after(await client.resolve(actions[2]))).toBe(`double :: Int -> Int\n${text}`);
});

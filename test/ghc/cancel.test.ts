import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { annotator, request, type Setting } from '../support/core';
import { ENDLESS, read, tree } from '../support/files';
import { processesUnder } from '../support/processes';

const CANCELLED = { code: 'cancelled' };
const SOUND = 'module M where\nyes = True\n';

afterEach(() => annotator.stop());

function ask(folder: string, setting: Setting = {}, text = SOUND) {
  const controller = new AbortController();
  const answer = annotator.annotate(
    request(join(folder, 'M.hs'), text, { signal: controller.signal, ...setting }),
  );
  return {
    answer,
    cancel() {
      controller.abort();
      return expect(answer).rejects.toMatchObject(CANCELLED);
    },
  };
}

const appears = (folder: string, name: string) =>
  expect.poll(() => existsSync(join(folder, name))).toBe(true);

/** A package whose cabal counts its runs, and is held up until the file "go" exists. */
function slowPackage() {
  const folder = tree({
    'p.cabal':
      'cabal-version: 2.4\nname: p\nversion: 0\nlibrary\n  exposed-modules: M\n  build-depends: base\n',
    'M.hs': SOUND,
    'bin/cabal':
      '#!/bin/sh\necho run >> runs\nuntil [ -e go ]; do echo held; sleep 0.1; done\nexec cabal "$@"\n',
  });
  return { folder, options: { ghci_command: [join(folder, 'bin/cabal'), 'repl'] } };
}

test('a build goes on while anyone waits for it, and tells them its progress', async () => {
  const { folder, options } = slowPackage();
  const first = ask(folder, { options });
  await appears(folder, 'runs');
  const progress: string[] = [];
  const second = ask(folder, { options, progress: (line) => progress.push(line) });
  await first.cancel();
  await expect.poll(() => progress.length).toBeGreaterThan(15);
  writeFileSync(join(folder, 'go'), '');
  expect((await second.answer).signatures).toHaveLength(1);
  expect(read(folder, 'runs')).toBe('run\n');
});

test('a build is stopped when nobody waits for it, and so is the wait for its lock', async () => {
  const { folder, options } = slowPackage();
  const building = ask(folder, { options });
  await appears(folder, 'runs');
  const progress: string[] = [];
  const locked = ask(folder, {
    options: { ...options, ghci_flags: ['-DX'] },
    progress: (line) => progress.push(line),
  });
  await expect.poll(() => progress).toContain('waiting for another build of this project');
  await locked.cancel();
  await building.cancel();
  await expect.poll(() => processesUnder(folder)).toEqual([]);
});

test('a request is cancelled at once while GHCi works for it, for another, or has no slot', async () => {
  const [folder, options] = [tree({}), { max_sessions: 1 }];
  const running = ask(folder, { options }, ENDLESS);
  await appears(folder, 'started');
  const waiting = [ask(folder, { options }), ask(tree({}), { options })];
  await annotator.describe(request(join(folder, 'M.hs'), SOUND));
  for (const { cancel } of [...waiting, running]) await cancel();
});

test('the program of a bios cradle is cancelled too', async () => {
  const folder = tree({ 'hie.yaml': 'cradle: {bios: {shell: "touch started; sleep 999"}}' });
  const { cancel } = ask(folder);
  await appears(folder, 'started');
  await cancel();
});

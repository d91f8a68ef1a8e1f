import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { EDITORS, runEditor, startEditor } from '../../support/editor';
import { ENDLESS } from '../../support/files';
import { processesUnder } from '../../support/processes';

const files = { 'M.hs': ENDLESS, 'A.hs': 'module A where\na = ()\n' };
const NEXT_WORKS = 'edit! A.hs | AddSigsAll | Settle | Note Said()';
const ADDED = 'addsig: 1 signature added';

describe.each(EDITORS)('%s', (editor) => {
  const run = async (script: string) => (await runEditor(editor, { files, script })).notes;

  test('the Node process dies while GHCi is busy', async () => {
    const script = `
      edit M.hs | AddSigsAll
      Until filereadable('started')
      call system('kill -KILL ' . Children()[0][0])
      Settle | Note [Said(), &modified]
      ${NEXT_WORKS}
    `;
    expect(await run(script)).toEqual([[expect.stringContaining('the Node process stopped'), 0], ADDED]);
  });

  test('the editor is killed while GHCi is busy', async () => {
    const { folder, process, leftovers } = startEditor(editor, {
      files,
      script: 'edit M.hs | AddSigsAll | Settle',
    });
    await expect.poll(() => existsSync(join(folder, 'started'))).toBe(true);
    expect(leftovers()).not.toEqual([]);
    process.kill('SIGKILL');
    await process;
    await expect.poll(leftovers).toEqual([]);
  });

  test(':AddSigRestart ends a request that hangs', async () => {
    const script = `
      edit M.hs | AddSigsAll
      Until filereadable('started')
      AddSigRestart | Settle | Note execute('messages') =~# 'cancelled'
      ${NEXT_WORKS}
    `;
    expect(await run(script)).toEqual([1, ADDED]);
  });

  test('the buffer is wiped, or renamed, before the answer', async () => {
    const script = `
      edit A.hs | AddSigsAll | bwipeout | Settle | Note Said()
      edit A.hs | AddSigsAll | file B.hsc | Settle | Note [Said(), &modified]
    `;
    expect(await run(script)).toEqual([
      'addsig: A.hs: the buffer was closed; nothing added',
      [expect.stringContaining('hsc2hs'), 0],
    ]);
  });

  test('fifty requests at once, from five buffers in five folders', async () => {
    const script = `
      set hidden
      for folder in range(5)
        call mkdir('f' . folder)
        execute 'edit f' . folder . '/M.hs'
        call setline(1, ['module M where'] + map(range(10), '"v" . v:val . " = ()"'))
        for line in range(2, 11) | execute line . 'AddSig' | endfor
      endfor
      Settle
      Note map(getbufinfo({'buflisted': 1}), {_, info -> len(filter(getbufline(info.bufnr, 1, '$'), 'v:val =~# "::"'))})
    `;
    expect(await run(script)).toEqual([[10, 10, 10, 10, 10]]);
  });
});

test.each(EDITORS)('a build that is just starting ends with %s, even if that is killed', async (editor) => {
  const files = {
    'M.hs': 'module M where\nm = ()\n',
    'hie.yaml': 'cradle: { bios: { program: ./build } }',
    build: '#!/bin/sh\nkill -KILL "$EDITOR_PID"\nwhile sleep 1; do :; done\n',
  };
  const { folder, process } = startEditor(editor, {
    files,
    script: 'let $EDITOR_PID = getpid() | edit M.hs | AddSigsAll!',
  });
  expect((await process).signal).toBe('SIGKILL');
  await expect.poll(() => processesUnder(`${folder}/build`)).toEqual([]);
});

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { EDITORS } from '../../support/editor';
import { read } from '../../support/files';
import { processesUnder } from '../../support/processes';
import { openTerminal } from '../../support/terminal';

const SIGNED = `map(filter(getline(1, '$'), 'v:val =~# "::"'), 'v:val[0]')`;

describe.each(EDITORS)('%s in a terminal', (editor) => {
  test('"." repeats a mapping, and a macro can wait', async () => {
    const text = `module M where\n${[...'abcdefghij'].map((name) => `${name} = ()\n`).join('')}`;
    const maps = 'nmap s <Plug>(addsig)\nxmap s <Plug>(addsig)';
    const { press, settle, value } = await openTerminal(editor, { 'M.hs': text }, maps);
    for (const [keys, signed] of [
      ['2G$s', 'a'],
      ['j.', 'ab'],
      ['jVjs', 'abcd'],
      ['3j.', 'abcdef'],
      ['3j2s', 'abcdefgh'],
    ] as const) {
      await press(keys);
      await settle();
      expect(await value(SIGNED), keys).toEqual([...signed]);
    }
    await press('3jqq:AddSig!', 'Enter', 'kA -- seen', 'Escape', '2jq@q');
    expect(await value("getline(line('$') - 3, '$')")).toEqual([
      'i :: () -- seen',
      'i = ()',
      'j :: () -- seen',
      'j = ()',
    ]);
  });

  test('slow work says how to stop it, keeps off messages, and can be stopped', async () => {
    const options = "let g:addsig = {'on_save': 1, 'quit_wait': 600}";
    const text = 'module M where\nm = ()\n';
    const files = {
      'slow/M.hs': text,
      'slow/hie.yaml': 'cradle: { bios: { program: ./build } }',
      'slow/build': '#!/bin/sh\nwhile sleep 1; do :; done\n',
      'A.hs': text,
    };
    const terminal = await openTerminal(editor, files, options);
    const builds = () => processesUnder(join(terminal.folder, 'slow/build'));
    const { folder, type, press, sees, screen, value, until, settle, hasEnded } = terminal;
    await press(':AddSigsAll', 'Enter');
    await sees(/^addsig: \(\d+ s, :AddSigCancel stops it\) /m);
    await type(':echo "mine"', 'Enter');
    await sees(/^mine/m);
    // The progress line's timer repeats, so a slower one that starts now fires after it.
    await value(`timer_start(400, {-> extend(g:, {'has_ticked': 1})})`);
    await until("exists('g:has_ticked')");
    expect(await screen()).toMatch(/^mine/m);
    await expect.poll(builds).not.toEqual([]);
    await press(':AddSigInfo', 'Enter');
    await sees(/^Project: +asking[^]*^Parser: +tree-sitter/m);
    await press('q:AddSigCancel', 'Enter');
    await settle();
    expect(await value('Said()')).toBe('addsig: cancelled');
    await expect.poll(builds).toEqual([]);

    await type(':AddSigsAll! | let g:went_on = 1', 'Enter');
    await sees(/^addsig: \(\d+ s, CTRL-C stops it\) /m);
    await type('C-c');
    await settle();
    await press(':split A.hs | AddSigsAll! | quit!', 'Enter');
    expect(await value("[Said(), exists('g:went_on')]")).toEqual(['addsig: 1 signature added', 0]);

    await type('Go-- new', 'Escape', ':wq!', 'Enter');
    await sees(/waiting up to 600 s for signatures/);
    await type('C-c');
    await expect.poll(hasEnded).toBe(true);
    expect(read(folder, 'slow/M.hs')).toBe(`${text}-- new\n`);
  });

  test('previews change no command, mark a cut, and keep a diff in line', async () => {
    const text = 'main = pure () :: IO ()\n\nab = ()\ncd = ()\n\nwide a b c d = not a && b && c && d\n';
    const settings = "set textwidth=20 | let g:addsig = {'preview': 1, 'preview_delay': 0}";
    const { press, sees, value } = await openTerminal(
      editor,
      { 'M.hs': text, 'N.hs': `-- new\n${text}` },
      settings,
    );
    const drawn = /^\nab :: \(\)\nab = \(\)\ncd :: \(\)\ncd = \(\)\n\nwide :: (Bool -> ){4}Bool\n/m;
    await sees(drawn);
    await sees(/main :: IO \(\)/);
    for (const [keys, wanted] of [
      [
        ['2G0', 'C-v', '2jd'],
        ['', 'b = ()', 'd = ()'],
      ],
      [
        ['3G0', 'C-v', 'j$A!', 'Escape'],
        ['', 'ab = ()!', 'cd = ()!'],
      ],
      [['3Ggqj'], ['', 'ab = () cd = ()', '']],
      [['3G4|rx4G$rx'], ['', 'ab x ()', 'cd = (x']],
    ] as const) {
      await press(...keys);
      expect(await value('getline(2, 4)'), keys.join()).toEqual(wanted);
      await press('u:edit!', 'Enter');
      await sees(drawn);
    }

    await press(':vnew | wincmd p | vertical resize 30', 'Enter');
    await sees(/wide :: Bool -> Bool -> Bo\.\.\./);
    await press(
      ':only | let g:addsig.preview = 0 | vertical diffsplit N.hs | windo setlocal nofoldenable',
      'Enter',
    );
    await sees(/ab = \(\) +. +ab = \(\) +ab :: \(\)\n.*cd = \(\) +. +cd = \(\) +cd :: \(\)\n/);
  });
});

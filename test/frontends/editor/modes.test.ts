import { describe, expect, test } from 'vitest';
import { EDITORS } from '../../support/editor';
import { read } from '../../support/files';
import { answerGate, openTerminal } from '../../support/terminal';

const TEXT = 'module V where\n\na = "a"\nb = True\n\nkeep :: Int\nkeep = 1\n\njunk :: Int\njunk = 2\n';
const unsigned = (text: unknown) => String(text).replace(/^\w+ :: (String|Bool|Integer)\n/gm, '');

const SETTINGS = `
  set showmode timeoutlen=600000 backspace=indent,eol,start shell=sh
  let g:original = readfile('V.hs')
  command! -bar Reset silent %delete _ | call setline(1, g:original) | call cursor(9, 1) | let @a = 'old'
  function! Ask() abort
    echo 'a key?'
    call getchar()
    9delete
  endfunction
  nnoremap ,a :call Ask()<CR>
  nnoremap ,l :lua vim.cmd('echo "a key?"'); vim.fn.getchar(); vim.cmd('9delete')<CR>
  nnoremap ,dd :9delete<CR>
  command! Shell execute has('nvim') ? 'new | terminal' : 'terminal' | if has('nvim') | startinsert | endif
`;

/** What 'showcmd' shows of keys that await more. */
const pending = (keys: string) => new RegExp(` {9}${keys}( |$)`);

interface State {
  name: string;
  /** The keys that lead into the state, what the screen then shows, and the keys that go on from there. */
  enter: string[];
  shows: RegExp;
  leave: string[];
  /** Some versions of Neovim handle no event here, so there is no waiting for the answer to be held. */
  blocks?: true;
  only?: 'nvim';
}

const STATES: State[] = [
  { name: 'Visual', enter: ['Vj'], shows: /VISUAL LINE/, leave: ['d'] },
  { name: 'Select', enter: ['gH'], shows: /SELECT LINE/, leave: ['x', 'Escape'] },
  { name: 'Insert', enter: ['A oops'], shows: /oops/, leave: ['C-u', ' -- note', 'Escape'] },
  { name: 'block insert', enter: ['C-v', 'jI-- '], shows: /-- junk/, leave: ['Escape'] },
  { name: 'Replace', enter: ['Rtr'], shows: /trnk/, leave: ['BSpace', 'BSpace', 'x', 'Escape'] },
  { name: 'completion', enter: ['Go', 'C-n'], shows: /match 1 of/, leave: ['C-n', 'C-y', 'Escape'] },
  { name: 'i_CTRL-O', enter: ['A oops', 'C-o'], shows: /\(insert\)/, leave: ['h', 'C-u', 'Escape'] },
  { name: 'an operator', enter: ['2d'], shows: pending('2d'), leave: ['k'] },
  { name: 'a count', enter: ['9'], shows: pending('9'), leave: ['Gdd'], blocks: true },
  { name: 'a register', enter: ['"a'], shows: pending('"a'), leave: ['9Gdd'] },
  { name: 'g', enter: ['g'], shows: pending('g'), leave: ['g8jdd'], blocks: true },
  { name: 'f', enter: ['f'], shows: pending('f'), leave: ['I9Gdd'], blocks: true },
  { name: 'half a mapping', enter: [',d'], shows: pending(',d'), leave: ['d'], blocks: true },
  { name: "a plugin's getchar()", enter: [',a'], shows: /^a key\?/m, leave: ['x'] },
  { name: "a Lua plugin's getchar()", enter: [',l'], shows: /^a key\?/m, leave: ['x'], only: 'nvim' },
  { name: 'recording', enter: ['qa'], shows: /recording @a/, leave: ['9Gddq'] },
  { name: 'a range', enter: [':9,10'], shows: /^:9,10/m, leave: ['d', 'Enter'] },
  { name: 'a search', enter: ['d?keep'], shows: /^\?keep/m, leave: ['Enter'] },
  { name: 'the command-line window', enter: ['q:'], shows: /Command Line/, leave: ['i9d', 'Enter'] },
  { name: ':s///c', enter: [':%s/junk/x/gc', 'Enter'], shows: /replace with/, leave: ['yy'], blocks: true },
  {
    name: 'hit-enter',
    enter: [':!echo he""llo', 'Enter'],
    shows: /hello[^]*Press ENTER/,
    leave: [':9d', 'Enter'],
    blocks: true,
  },
  {
    name: 'a terminal',
    enter: [':Shell', 'Enter', 'echo he""llo', 'Enter'],
    shows: /hello/,
    leave: ['C-\\', 'C-n', ':bwipeout! | 9d', 'Enter'],
  },
];

describe.each(EDITORS)('%s in a terminal', (editor) => {
  test('an answer waits until it cannot alter what the next keys do, and then arrives', async () => {
    const terminal = await openTerminal(editor, { 'V.hs': TEXT }, SETTINGS);
    const { type, press, sees, screen, value, until, settle } = terminal;
    await press(':AddSigsAll!', 'Enter');
    const paused = await answerGate(terminal);

    for (const { name, enter, shows, leave, blocks, only = editor } of STATES) {
      if (only !== editor) continue;
      await type(':Reset', 'Enter', ...enter);
      await sees(shows);
      await press(...leave);
      const wanted = await value('Text()');
      expect(wanted, name).not.toBe(TEXT);

      await paused(async () => {
        await press(':Reset | AddSigsAll', 'Enter');
        await type(...enter);
        await sees(shows);
      });
      if (!blocks || editor === 'vim') {
        await until("addsig#defer#is_holding() || getbufline(1, 3)[0] =~# '::'");
      }
      expect(await screen(), name).toMatch(shows);
      await press(...leave);
      await settle();
      const text = await value('Text()');
      expect(unsigned(text), name).toBe(wanted);
      expect(text, name).toContain('a :: String\na = "a"\nb :: Bool\n');
    }
  });

  test('nothing comes under the fingers: no second write, no prompt, no window', async () => {
    const terminal = await openTerminal(
      editor,
      { 'V.hs': TEXT },
      `${SETTINGS}\nlet g:addsig = {'on_save': 1}`,
    );
    const { folder, type, press, sees, screen, value, until, settle } = terminal;
    await press(':AddSigsAll!', 'Enter');
    const paused = await answerGate(terminal);

    await paused(async () => {
      await press(':Reset | write', 'Enter');
      await type('Vj');
      await sees(/VISUAL LINE/);
    });
    await until('addsig#defer#is_holding()');
    expect(read(folder, 'V.hs')).toBe(TEXT);
    await type('y');
    await settle();
    expect([await value('@0'), read(folder, 'V.hs')]).toEqual([
      'junk :: Int\njunk = 2\n',
      expect.stringContaining('b :: Bool'),
    ]);

    await paused(async () => {
      await press(':AddSigInfo', 'Enter');
      await sees(/File: +\S+V\.hs/);
      await press('C-w', 'p');
    });
    await sees(/GHC: +\d[^]*Parser: +tree-sitter/);
    expect(await value("[bufname(), winnr('$')]")).toEqual(['V.hs', 2]);

    await press(
      ':only | Reset',
      'Enter',
      `:let g:addsig = {'ghci_command': repeat('x', 200)} | AddSigsAll`,
      'Enter',
    );
    await settle();
    expect(await screen()).toMatch(/^addsig: x+\.\.\. \(:messages\)/m);
    expect(await value('[mode(), Said()]')).toEqual(['n', expect.stringContaining('not found')]);
  });
});

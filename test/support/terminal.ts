import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished } from 'vitest';
import { type Editor, vimrc } from './editor';
import { type Files, read, tree } from './files';
import { sandbox } from './processes';

/** Answers questions from outside without a key being typed, so that asking leaves the editor's state alone. */
const ORACLE = `
  let s:folder = expand('<sfile>:p:h')
  function! s:answer(timer) abort
    if filereadable(s:folder . '/question')
      let expression = join(readfile(s:folder . '/question'))
      call delete(s:folder . '/question')
      call writefile([json_encode(eval(expression))], s:folder . '/draft', 'S')
      call rename(s:folder . '/draft', s:folder . '/answer')
    endif
  endfunction
  autocmd VimEnter * call timer_start(5, function('s:answer'), {'repeat': -1})
`;

const OFTEN = { interval: 5 };

/** A real editor in a real terminal of 80 by 24, with the first of the files open. It ends with the test. */
export async function openTerminal(editor: Editor, files: Files, settings = '') {
  const folder = tree(files);
  const outside = tree({
    'init.vim': `set nocompatible\n${vimrc()}\nset columns=80 showcmd ttimeoutlen=0\n${ORACLE}\n${settings}`,
  });
  const { env, leftovers } = sandbox(tree({}));
  const tmux = (...words: string[]) =>
    execa('tmux', ['-u', '-f', '/dev/null', '-S', join(outside, 'socket'), ...words], {
      cwd: folder,
      env: { ...env, LC_ALL: 'C.UTF-8', HOME: outside },
      reject: false,
    });
  const command = [editor, '-i', 'NONE', '-u', join(outside, 'init.vim'), Object.keys(files)[0]!];
  expect(await tmux('new-session', '-d', '-x', '80', '-y', '24', ...command)).toMatchObject({ exitCode: 0 });
  onTestFinished(async () => {
    await tmux('kill-server');
    await expect.poll(leftovers).toEqual([]);
  });

  /** Each word is one of tmux's names for a key, or else is typed as it stands. */
  const type = async (...keys: string[]) => void (await tmux('send-keys', '--', ...keys));
  const screen = async () => (await tmux('capture-pane', '-p')).stdout;
  const value = async (expression: string) => {
    writeFileSync(join(outside, 'asking'), expression);
    renameSync(join(outside, 'asking'), join(outside, 'question'));
    await expect.poll(() => existsSync(join(outside, 'answer')), OFTEN).toBe(true);
    const answer = JSON.parse(read(outside, 'answer')) as unknown;
    rmSync(join(outside, 'answer'));
    return answer;
  };
  const until = (condition: string) => expect.poll(() => value(`!!(${condition})`), OFTEN).toBe(1);
  const sees = (pattern: RegExp) => expect.poll(screen, OFTEN).toMatch(pattern);
  let marks = 0;
  /** Types keys that end in Normal mode, and waits until the editor has acted on all of them. */
  const press = async (...keys: string[]) => {
    await type(...keys, `:let g:mark = ${++marks}`, 'Enter');
    await until(`get(g:, 'mark') == ${marks}`);
  };
  const settle = () => until('!addsig#host#is_busy()');
  const hasEnded = async () => (await tmux('has-session')).failed;

  await until('v:vim_did_enter');
  return { folder, type, press, screen, sees, value, until, settle, hasEnded };
}

export type Terminal = Awaited<ReturnType<typeof openTerminal>>;

/** Gives a function that keeps every answer back while something is done, by pausing the editor's Node process. */
export async function answerGate({ value }: Terminal) {
  const pid = Number(await value('Children()[0][0]'));
  return async (action: () => Promise<unknown>) => {
    process.kill(pid, 'SIGSTOP');
    try {
      await action();
    } finally {
      process.kill(pid, 'SIGCONT');
    }
  };
}

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect } from 'vitest';
import { type Files, read, ROOT, tree } from './files';
import { sandbox } from './processes';

export const EDITORS = ['nvim', 'vim'] as const;
export type Editor = (typeof EDITORS)[number];

const ARGUMENTS = { nvim: ['--headless'], vim: ['-N', '--not-a-term'] };

export interface Scenario {
  files?: Files;
  /** Vim script. `Note expr` records a value, and `Settle` waits for every answer. */
  script: string;
  env?: Record<string, string>;
  plugin?: string;
  folder?: string;
}

/** A vimrc with nothing but the plugin, and the helpers that scripts use. */
export function vimrc(plugin = ROOT) {
  return `
    let &runtimepath = '${plugin},' . &runtimepath
    set nomore noswapfile columns=200
    filetype on
    let s:notes = expand('<sfile>:p:h') . '/notes'
    command! -nargs=1 Note call writefile([json_encode(<args>)], s:notes, 'a')
    command! -bar Settle if !addsig#wait(100) | throw 'no answer' | endif
    command! -nargs=1 Until if !addsig#defer#wait_until({-> <args>}, 100) | throw 'waited in vain' | endif
    function! Said() abort
      return get(filter(split(execute('messages'), "\\n"), 'v:val =~# "^addsig: "'), -1, '')
    endfunction
    function! Text() abort
      return join(getline(1, '$'), "\\n") . "\\n"
    endfunction
    function! Children() abort
      return filter(map(systemlist('ps -A -ww -o pid=,ppid=,args='), 'split(v:val)'), 'v:val[1] == getpid() && v:val[2] =~# "node"')
    endfunction
  `;
}

/** Starts a real editor and runs a script in it. */
export function startEditor(editor: Editor, scenario: Scenario) {
  const folder = tree(scenario.files ?? {}, scenario.folder);
  const outside = tree({
    'init.vim': vimrc(scenario.plugin),
    'script.vim': `scriptencoding utf-8\ntry\n${scenario.script}\ncatch\nNote {'thrown': v:exception . ' at ' . v:throwpoint}\nendtry\nqall!\n`,
  });
  const { env, leftovers } = sandbox(tree({}));
  const args = [
    ...ARGUMENTS[editor],
    '-i',
    'NONE',
    '-u',
    join(outside, 'init.vim'),
    '-S',
    join(outside, 'script.vim'),
  ];
  const process = execa(editor, args, {
    cwd: folder,
    env: {
      LC_ALL: 'C.UTF-8',
      TERM: 'xterm',
      NVIM_RPLUGIN_MANIFEST: join(folder, 'rplugin.vim'),
      ...env,
      ...scenario.env,
    },
    reject: false,
    timeout: 110_000,
  });
  const notes = () =>
    existsSync(join(outside, 'notes'))
      ? read(outside, 'notes')
          .trimEnd()
          .split('\n')
          .map((line) => JSON.parse(line) as unknown)
      : [];
  return { folder, process, notes, leftovers };
}

/** Runs a scenario to its end, and checks that no process or temporary file outlives the editor. */
export async function runEditor(editor: Editor, scenario: Scenario) {
  const { folder, process, notes, leftovers } = startEditor(editor, scenario);
  const { exitCode, stderr } = await process;
  expect(exitCode, stderr).toBe(0);
  expect(notes()).not.toContainEqual({ thrown: expect.anything() });
  await expect.poll(leftovers).toEqual([]);
  return { folder, notes: notes() };
}

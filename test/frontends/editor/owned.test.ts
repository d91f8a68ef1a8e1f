import { execaSync } from 'execa';
import { describe, expect, test } from 'vitest';
import { EDITORS, runEditor } from '../../support/editor';
import { tree } from '../../support/files';
import { fc } from '../../support/property';

/** Replaces the line that starts with a name and is no signature, or else adds one, as a user would. */
const TYPING = `
  function! Type(name, code) abort
    let line = search('^' . a:name . '\\>\\%( ::\\)\\@!', 'wn')
    call call(line ? 'setline' : 'append', [line ? line : '$', a:name . ' ' . a:code])
  endfunction
`;
const type = (name: string, code: string) => `call Type('${name}', '${code}') | write | Settle`;

describe.each(EDITORS)('signatures that on-save wrote in %s', (editor) => {
  const edit = async (script: string, text = 'module M where\n', options = '') => {
    const all = `${TYPING}\nlet g:addsig = {'on_save': 1, ${options}} | edit M.hs\n${script}`;
    return (await runEditor(editor, { files: { 'M.hs': text }, script: all })).notes;
  };

  test('follow their uses and their bodies', async () => {
    const script = `
      ${type('limit', '= 10')} | Note getline(2)
      ${type('few', 'xs = take limit xs')} | Note [getline(2), Said()]
      ${type('limit', '= length "abc"')}
      ${type('few', '= (limit, True)')} | Note [Text(), &modified]
    `;
    expect(await edit(script)).toEqual([
      'limit :: Integer',
      ['limit :: Int', 'addsig: updated limit :: Int (was Integer); 1 signature added'],
      ['module M where\nlimit :: Int\nlimit = length "abc"\nfew :: (Int, Bool)\nfew = (limit, True)\n', 0],
    ]);
  });

  test('are not written for a placeholder, and go when the binding is renamed', async () => {
    const script = `
      ${type('shorten', 'n s = undefined')}
      ${type('brief', '= shorten 5 "hi"')} | Note search('::', 'wn')
      ${type('shorten', 'n s = take n s')} | Note getline(2, 4)
      %s/^brief =/short =/ | write | Settle | Note getline(4, '$')
    `;
    expect(await edit(script)).toEqual([
      0,
      ['shorten :: Int -> [a] -> [a]', 'shorten n s = take n s', 'brief :: String'],
      ['short :: String', 'short = shorten 5 "hi"'],
    ]);
  });

  test('take their imports with them, and include local ones', async () => {
    const text = 'module M where\nimport Data.IORef (newIORef)\nstart = make\n  where make = newIORef True\n';
    const script = `
      write | Settle | Note getline(2)
      %s/newIORef True/newIORef True >> return ()/ | call append('$', ['data IORef = Own', 'own = Own :: IORef'])
      write | Settle | Note [getline(2), search('make :: IO ()', 'wn') > 0, map(getloclist(0), 'v:val.type')]
    `;
    expect(await edit(script, text, "'local': 1")).toEqual([
      'import Data.IORef (IORef, newIORef)',
      ['import Data.IORef (newIORef)', 1, ['I', 'I', 'I']],
    ]);
  });

  test("stay while the user's own code has an error, and become the user's once edited", async () => {
    const script = `
      ${type('flag', '= True')}
      ${type('flag', '= nope')} | Note getline(2)
      call setline(2, 'flag :: Prelude.Bool')
      ${type('flag', '= ()')} | Note getline(2)
      let g:addsig.update = 1
      call append('$', ['size :: Int', 'size = length (words flag)'])
      ${type('flag', '= "x"')} | Note getline(2)
    `;
    expect(await edit(script)).toEqual(['flag :: Bool', 'flag :: Prelude.Bool', 'flag :: String']);
  });

  test("are the user's once a save has seen an edit, even one to a type that addsig wrote earlier", async () => {
    const script = `
      ${type('limit', '= 10')}
      ${type('few', 'xs = take limit xs')}
      call setline(2, 'limit :: Integer') | write | Settle | Note getline(2)
      call setline(2, 'limit :: Int') | write | Settle
      ${type('few', 'xs = limit / xs')} | Note getline(2)
    `;
    expect(await edit(script)).toEqual(['limit :: Integer', 'limit :: Int']);
  });

  test('stay so after an undo, after unloading, and while they are commented out', async () => {
    const script = `
      set nohidden
      call append('$', 'limit = 10') | write | enew | Settle | edit M.hs
      ${type('few', 'xs = take limit xs')} | Note getline(2)
      undo | undo | Note getline(2, '$')
      2,3s/^/-- / | write | Settle | 2,3s/^-- //
      ${type('half', '= limit / 2')} | Note getline(2)
    `;
    expect(await edit(script)).toEqual([
      'limit :: Int',
      ['limit :: Integer', 'limit = 10'],
      'limit :: Double',
    ]);
  });

  test('do not include one that it could not write, and that the user then typed', async () => {
    const script = `
      call append('$', 'limit = 10') | let &undolevels = &undolevels | call append('$', '-- oops') | undo
      write | Settle | Note getline(2)
      call append(1, 'limit :: Integer')
      ${type('few', 'xs = take limit xs')} | Note getline(2)
    `;
    expect(await edit(script)).toEqual(['limit = 10', 'limit :: Integer']);
  });

  test('are rewritten in place, so that the cursor and marks stay on the binding', async () => {
    const script = `
      ${type('glue', 'a b = a ++ b ++ ""')}
      $ | mark a
      ${type('glue', 'a b c d e f g h = concat [a, b, c, d, e, f, g, h, ""]')}
      Note [line('$'), line('.'), line("'a")]
      ${type('glue', 'a = a ++ ""')} | Note [line('$'), line('.'), line("'a")]
    `;
    expect(await edit(script)).toEqual([
      [12, 12, 12],
      [3, 3, 3],
    ]);
  });

  test('never keep a file from compiling, whatever the edits', async () => {
    const bodies = {
      n: ['= 10', '= length "ab"', '= 2.5', '= undefined'],
      f: ['x = x', 'x = x + n', 'x y = undefined', 'x = show x', 'x = (x, n)'],
      g: ['= f n', 'xs = take n xs', 'x = f x', '= (f 1, n / 2)'],
    };
    const step = fc.constantFrom(
      ...Object.entries(bodies).flatMap(([name, all]) => all.map((code) => [name, code] as const)),
    );
    const steps = [['n', '= 10'], ['f', 'x = x'], ...fc.sample(step, 16)] as const;
    const notes = (await edit(
      steps.map(([name, code]) => `${type(name, code)} | Note readfile('M.hs')`).join('\n'),
    )) as string[][];
    const compiles = (lines: string[]) =>
      execaSync('ghc', ['-fno-code', 'M.hs'], { cwd: tree({ 'M.hs': lines.join('\n') }), reject: false })
        .exitCode === 0;
    const sound = notes.filter((lines) => compiles(lines.filter((line) => !line.includes('::'))));
    expect(sound.length).toBeGreaterThan(8);
    expect(sound.filter((lines) => !compiles(lines))).toEqual([]);
  });
});

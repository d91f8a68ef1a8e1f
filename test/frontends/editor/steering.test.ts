import { describe, expect, test } from 'vitest';
import { EDITORS, runEditor } from '../../support/editor';
import type { Files } from '../../support/files';

const CELL = 'module M where\ncell :: a -> String\ncell x = show x\n';
const ROW = 'row :: [a] -> String\nrow = concatMap cell\n';
const BAD = 'bad :: ()\nbad = nope\n';
const LIST = "map(getqflist(), '[v:val.lnum, v:val.text]')";
const containing = (text: string) => expect.stringContaining(text);

describe.each(EDITORS)('an update in %s', (editor) => {
  const run = async (files: Files, script: string) =>
    (await runEditor(editor, { files, script: `edit M.hs\n${script}` })).notes;

  test('names one change with both types, and lists several', async () => {
    const script = `
      3AddSigUpdate! | Note [Said(), getqflist()]
      edit! N.hs | 3AddSigUpdate! | Note [Said(), ${LIST}]
    `;
    expect(await run({ 'M.hs': CELL, 'N.hs': CELL.replace('M', 'N') + ROW }, script)).toEqual([
      ['addsig: updated cell :: Show a => a -> String (was a -> String)', []],
      [
        'addsig: 2 signatures updated (:copen)',
        [
          [expect.any(Number), 'cell :: Show a => a -> String (was a -> String)'],
          [expect.any(Number), 'row :: Show a => [a] -> String (was [a] -> String)'],
        ],
      ],
    ]);
  });

  test('lists the errors that are left, so that :cnext goes to the first', async () => {
    const script = `
      cexpr ['M.hs:1:mine']
      3AddSigUpdate! | cnext | Note [Said(), getline('.')]
      3AddSigUpdate! | 1 | cnext | Note [Said(), getline('.'), count(execute('messages'), 'nothing to update')]
      silent colder 2 | Note ${LIST}
    `;
    expect(await run({ 'M.hs': CELL + BAD }, script)).toEqual([
      [
        'addsig: updated cell :: Show a => a -> String (was a -> String); 1 error left (:copen)',
        'bad = nope',
      ],
      ['addsig: nothing to update; 1 error left (:copen)', 'bad = nope', 1],
      [[1, 'mine']],
    ]);
  });

  test('on a save lists its changes, in the messages if the location list is in use', async () => {
    const script = `
      let g:addsig = {'on_save': 1, 'update': 1}
      write | Settle | Note [Said(), map(getloclist(0), 'v:val.text')]
      lexpr ['M.hs:1:mine'] | %s/Show a => // | write | Settle | Note split(execute('messages'), "\\n")[-3:]
    `;
    const changes = [containing('(was a -> String)'), containing('(was [a] -> String)')];
    expect(await run({ 'M.hs': CELL + ROW }, script)).toEqual([
      ['addsig: 2 signatures updated (:lopen)', changes],
      [...changes, 'addsig: 2 signatures updated (:messages)'],
    ]);
  });
});

describe.each(EDITORS)('a caution in %s', (editor) => {
  const text = `-- The type of a value depends on the preprocessor.
{-# LANGUAGE CPP #-}
module M where
#ifdef OTHER
value = ()
#else
value = True
#endif
one = [value,
  value]
two = value
`;
  const IS_SIGNED = "search('^\\%(one\\|two\\) ::', 'wn') > 0";
  const run = async (script: string) =>
    (await runEditor(editor, { files: { 'M.hs': text }, script: `edit M.hs\n${script}` })).notes;

  test('is overridden by the same command on any line of the binding', async () => {
    expect(await run(`9AddSig! | Note [Said(), ${IS_SIGNED}]\n10AddSig! | Note getline(9)`)).toEqual([
      [expect.stringMatching(/^addsig: 1 skipped .*; repeat to write it anyway$/), 0],
      'one :: [Bool]',
    ]);
  });

  test('stays overridden if the user types on before the answer comes', async () => {
    expect(await run("9AddSig! | 9AddSig | call append(0, '-- more') | Settle | Note getline(10)")).toEqual([
      'one :: [Bool]',
    ]);
  });

  test('stands for another binding, command or text, after another command, and for a range', async () => {
    const script = `
      9AddSig! | 11AddSig! | Note ${IS_SIGNED}
      11AddSigUpdate! | Note ${IS_SIGNED}
      call append('$', '-- more') | 11AddSigUpdate! | Note ${IS_SIGNED}
      3AddSig! | 11AddSigUpdate! | Note ${IS_SIGNED}
      9,11AddSig! | 9,11AddSig! | Note ${IS_SIGNED}
    `;
    expect(await run(script)).toEqual([0, 0, 0, 0, 0]);
  });
});

describe.each(EDITORS)('a change that breaks a call in %s', (editor) => {
  const files = {
    'M.hs': 'module M where\nparse :: String -> Maybe ()\nparse s = if null s then Left s else Right ()\n',
    'Both.hs': 'module Both where\nimport M\nboth :: String -> Maybe ()\nboth s = parse s >> parse s\n',
    'User.hs': 'module User where\nimport Both\nok :: Bool\nok = both "" == Nothing\n',
  };

  test('is made when asked for twice, is carried on by :AddSigPropagate, and leaves the call listed', async () => {
    const script = `
      set hidden | edit M.hs | 3AddSigUpdate! | Note [Said(), getline(2)]
      3AddSigUpdate! | Note getline(2)
      3AddSigPropagate! | Note getbufline('Both.hs', 3)
      cnext | Note [Said(), getline('.')]
    `;
    expect((await runEditor(editor, { files, script })).notes).toEqual([
      [expect.stringMatching(/User\.hs:4.*; repeat to write it anyway$/), 'parse :: String -> Maybe ()'],
      'parse :: String -> Either String ()',
      ['both :: String -> Either String ()'],
      [containing('; :wall saves them; 1 error left (:copen)'), 'ok = both "" == Nothing'],
    ]);
  });

  test('is never made by a save', async () => {
    const script = `
      let g:addsig = {'on_save': 1, 'update': 1, 'allow': ['breaks-users']}
      edit M.hs | call setline(3, 'parse s () = Just ()') | write | Settle | Note getline(2)
      3AddSigUpdate! | Note getline(2)
    `;
    expect((await runEditor(editor, { files, script })).notes).toEqual([
      'parse :: String -> Maybe ()',
      'parse :: String -> () -> Maybe ()',
    ]);
  });
});

describe.each(EDITORS)('an update of a type in %s', (editor) => {
  test('takes the signatures that it made stale, in importers only with :AddSigPropagate', async () => {
    const files = {
      'M.hs': 'module M where\ndata Item = Item { price :: Double }\ncost :: Item -> Int\ncost = price\n',
      'User.hs': 'module User where\nimport M\nfirst :: [Item] -> Int\nfirst = price . head\n',
      'Far.hs': 'module Far where\nimport M\nzero :: Int\nzero = cost undefined\n',
    };
    const script = `
      set hidden | edit M.hs | 2AddSigUpdate! | Note [getline(3), Said()]
      2AddSigPropagate! | Note getbufline('User.hs', 3) + getbufline('Far.hs', 3)
    `;
    expect((await runEditor(editor, { files, script })).notes).toEqual([
      ['cost :: Item -> Double', containing('not safe')],
      ['first :: [Item] -> Double', 'zero :: Double'],
    ]);
  });
});

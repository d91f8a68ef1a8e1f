import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scopeOfChanges } from '../../../src/frontends/editor/changed-declarations';
import type { Summary } from '../../../src/frontends/editor/protocol';
import { StaleSignatures } from '../../../src/frontends/editor/stale';
import { SourceModule } from '../../../src/syntax/module';
import { annotator, request } from '../../support/core';
import { EDITORS, runEditor } from '../../support/editor';
import { tree } from '../../support/files';

const files = {
  'M.hs': 'module M where\nlimit :: Integer\nlimit = 10\nbroken :: Int\nbroken = ()\n',
  'User.hs': 'module User where\nimport M\ntwice :: Integer\ntwice = limit * 2\n',
};
const LIST = "map(getloclist(0), '[v:val.lnum, v:val.text]')";

describe.each(EDITORS)('a save in %s', (editor) => {
  const run = async (script: string) =>
    (
      await runEditor(editor, {
        files,
        script: `let g:addsig = {'on_save': 1, 'log_file': 'log'} | edit M.hs\n${script}`,
      })
    ).notes;

  test('names a stale signature until it fits again, and checks no importer that is closed', async () => {
    const script = `
      call setline(3, 'limit = length "ab"') | write | Settle | Note [getline(2), Said(), ${LIST}]
      let loads = len(readfile('log'))
      call append(1, '-- a comment') | write | Settle | Note [${LIST}, len(readfile('log')) - loads]
      call append('$', ['other :: ()', 'other = ()']) | write | Settle | Note ${LIST}
      call setline(4, 'limit = 11') | write | Settle | Note ${LIST}
    `;
    const entry = 'stale; would fit: limit :: Int';
    expect(await run(script)).toEqual([
      ['limit :: Integer', 'addsig: stale signature (:lopen): limit; :AddSigUpdate mends it', [[2, entry]]],
      [[[3, entry]], 0],
      [[3, entry]],
      [],
    ]);
  });

  test('uses the location list although an update has left errors in it', async () => {
    const script = `3AddSigUpdate! | call setline(3, 'limit = length "ab"') | write | Settle | Note Said()`;
    expect(await run(script)).toEqual([expect.stringContaining('stale signature (:lopen)')]);
  });

  test('starts no GHCi if no declaration has changed', async () => {
    const script = "call append(1, '-- a comment') | write | Settle | Note filereadable('log')";
    expect(await run(script)).toEqual([0]);
  });

  test('finds a stale signature in an open importer, and previews the type that would fit', async () => {
    const script = `
      split User.hs | let b:addsig = {'preview_delay': 0} | AddSigPreview | Settle | wincmd p
      call setline(2, 'limit :: Int') | write | Settle | Note Said()
      wincmd p | Note ${LIST}
      Until !empty(b:addsig_preview.shown)
      Note map(copy(b:addsig_preview.shown), '[v:val.line, v:val.text]')
      wincmd p | call setline(2, 'limit :: Integer') | write | Settle | wincmd p | Note ${LIST}
    `;
    expect(await run(script)).toEqual([
      'addsig: stale signature (:lopen): twice in User.hs; :AddSigUpdate there mends it',
      [[3, 'stale; would fit: twice :: Int']],
      [[3, '-- would fit: twice :: Int']],
      [],
    ]);
  });

  const STALE_IMPORTER = "split User.hs | wincmd p | call setline(2, 'limit :: Int') | write | Settle";
  const SAVE_COMMENT = `messages clear | call append(1, '-- a comment') | write | Settle | Note Said()`;

  test("forgets an importer's signature that :AddSigPropagate has mended", async () => {
    const script = `
      ${STALE_IMPORTER}
      3AddSigPropagate! | wincmd p | Note [getline(3), ${LIST}]
      wincmd p | ${SAVE_COMMENT}
    `;
    expect(await run(script)).toEqual([['twice :: Int', []], '']);
  });

  test('of the importer names its stale signature too, until its body is mended', async () => {
    const script = `
      ${STALE_IMPORTER}
      wincmd p | call append('$', ['other :: ()', 'other = ()']) | write | Settle | Note ${LIST}
      call setline(4, 'twice = toInteger limit') | write | Settle | Note ${LIST}
      wincmd p | ${SAVE_COMMENT}
    `;
    expect(await run(script)).toEqual([[[3, 'stale; would fit: twice :: Int']], [], '']);
  });
});

test('in Neovim, the type that would fit is a diagnostic', async () => {
  const script = `
    let g:addsig = {'on_save': 1} | edit M.hs | call setline(3, 'limit = length "ab"') | write | Settle
    Note luaeval('vim.tbl_map(function(d) return { d.lnum, d.message } end, vim.diagnostic.get(0))')
  `;
  expect((await runEditor('nvim', { files, script })).notes).toEqual([
    [[1, expect.stringContaining('limit :: Int')]],
  ]);
});

test('the changes of a check that was cancelled are checked at the next save', async () => {
  const path = join(tree({}), 'M.hs');
  const stale = new StaleSignatures(annotator);
  const summary = { changes: [], locations: [] } as unknown as Summary;
  const first = files['M.hs'].replace('10', 'length "ab"');
  const cancelled = { ...request(path, first), signal: AbortSignal.abort() };
  await expect(stale.check(cancelled, files['M.hs'], summary)).rejects.toThrow();
  const { message } = await stale.check(request(path, `${first}-- more\n`), first, summary);
  expect(message).toContain('stale signature (:lopen): limit');
});

const BEFORE = 'module M where\nimport Data.List\ndata T = T\nf :: T\nf = T -- why\ng = f\n';
const names = (...list: string[]) => ({ kind: 'names', names: list });

test.each([
  ['-- why', '\n\n-- because', undefined],
  ['g = f\n', '', undefined],
  ['f = T', 'f = id T', { selection: names('f'), followsUsers: false }],
  ['f :: T', 'f :: (T)', { selection: names('f'), followsUsers: true }],
  ['g = f', 'g = [f]', { selection: names('g'), followsUsers: true }],
  ['data T', 'data T a', { selection: { kind: 'all' }, followsUsers: true }],
  ['Data.List', 'Data.Char', { selection: { kind: 'all' }, followsUsers: false }],
])('what to check when %j becomes %j', (old, wanted, scope) => {
  const [before, after] = [BEFORE, BEFORE.replace(old, wanted)].map((text) => new SourceModule('M.hs', text));
  expect(scopeOfChanges(before!, after!)).toEqual(scope);
});

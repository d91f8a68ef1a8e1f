import { expect, test } from 'vitest';
import { addsig } from '../../support/cli';
import { read, tree } from '../../support/files';

const OLD = 'module Old where\ndata Old\n{-# DEPRECATED Old "" #-}\nold :: Old\nold = undefined\n';
const WARNED = 'module M where\nimport Old\nf = old\n';
const CASES = [
  ['adds-warning', WARNED, 'f :: Old'],
  [
    'changes-meaning',
    '{-# LANGUAGE NoMonomorphismRestriction #-}\nmodule M where\nf = 1 : map (+ 1) f\n',
    'f :: Num a => [a]',
  ],
  [
    'varies-with-cpp',
    '{-# LANGUAGE CPP #-}\nmodule M where\nf =\n#ifdef FAST\n  ()\n#else\n  True\n#endif\n',
    'f :: Bool',
  ],
];

test.each(CASES)(
  '%s shows the signature that it withholds, and --allow writes it',
  async (reason, text, signature) => {
    const folder = tree({ 'Old.hs': OLD, 'M.hs': text });
    const { stdout, stderr } = await addsig(folder, ['--json', 'M.hs']);
    expect(JSON.parse(stdout)).toMatchObject({ files: [{ skipped: [{ reason, signature }] }] });
    expect(stderr).toContain(`allow ${reason} to write it anyway: ${signature}`);
    expect((await addsig(folder, ['--allow', reason, 'M.hs'])).stdout).toContain(`\n${signature}\n`);
  },
);

test('a signature must still compile', async () => {
  const text = `{-# OPTIONS_GHC -Werror #-}\n${WARNED}`;
  const folder = tree({ 'Old.hs': OLD, 'M.hs': text });
  const { exitCode } = await addsig(folder, ['--allow', 'adds-warning', '--write', 'M.hs']);
  expect([exitCode, read(folder, 'M.hs')]).toEqual([1, text]);
});

test('no other reason can be allowed', async () => {
  expect(await addsig(tree({ 'M.hs': WARNED }), ['--allow', 'rejected', 'M.hs'])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('must be any of changes-meaning'),
  });
});

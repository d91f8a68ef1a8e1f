import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openTerminal } from '../../support/terminal';

const NAMES = [...'ABCDEFGHI'];
const IMPORTS = NAMES.map((name) => `import ${name} ()\n`).join('');
const files = {
  'M.hs': 'module M where\nimport Slow ()\nm = ()\n',
  // This module's splice lasts until there is a file called "go".
  'Slow.hs': `{-# LANGUAGE TemplateHaskell #-}
module Slow where
import Control.Concurrent
import Language.Haskell.TH
import System.Directory
${IMPORTS}
runIO (let wait = doesFileExist "go" >>= \\go -> if go then pure [] else threadDelay 10000 >> wait in wait)
`,
  ...Object.fromEntries(NAMES.map((name) => [`${name}.hs`, `module ${name} where\n`])),
};

test.each([
  ['vim', 'in the message area', '', 1],
  ['nvim', 'in the message area', '', 1],
  ['nvim', 'in a window, under a message plugin', 'lua package.loaded.noice = {}', 2],
] as const)('%s shows the module that is being compiled %s', async (editor, _, settings, windows) => {
  const { folder, press, sees, screen, settle, value } = await openTerminal(editor, files, settings);
  await press(':AddSigsAll', 'Enter');
  await sees(/addsig: \(\d+ s, :AddSigCancel stops it\) \d+\/\d+ Slow/);
  expect(await value("winnr('$')")).toBe(windows);

  writeFileSync(join(folder, 'go'), '');
  await settle();
  await sees(/1 signature added/);
  expect([await value("winnr('$')"), await screen()]).toEqual([1, expect.not.stringContaining('stops it')]);
});

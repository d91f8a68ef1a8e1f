import { cpSync, lstatSync, rmSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { filesBelow } from '../../../src/system/files';
import { EDITORS, runEditor } from '../../support/editor';
import { ROOT, tree } from '../../support/files';

const SLOW = { timeout: 300_000 };
/** Too long for tree-sitter 0.21. */
const HEAD = `module M where\n${'-- padding\n'.repeat(4000)}`;
const files = { 'M.hs': `${HEAD}m = ()\n` };
const SIGNED = `${HEAD}m :: ()\nm = ()\n`;

function clone() {
  const folder = tree({});
  const plugin = ['autoload', 'lua', 'plugin', 'rplugin'];
  for (const part of ['package.json', 'package-lock.json', 'scripts', 'src', ...plugin]) {
    cpSync(join(ROOT, part), join(folder, part), { recursive: true });
  }
  return folder;
}

/** npm on a machine where nothing can be compiled. */
function npm(cwd: string, args: string[], env: Record<string, string> = {}) {
  return execa('npm', args, {
    cwd,
    env: {
      PATH: tree({ make: '#!/bin/sh\nexit 1\n' }) + delimiter + process.env.PATH,
      // Or node-gyp would download Node's headers.
      npm_config_nodedir: dirname(dirname(process.execPath)),
      npm_config_prefer_offline: 'true',
      npm_config_audit: 'false',
      ...env,
    },
  });
}

async function signedBy(command: string) {
  return (await execa(command, ['M.hs'], { cwd: tree(files), stripFinalNewline: false })).stdout;
}

test('npm ci needs no make, and the tarball no install scripts', SLOW, async () => {
  const folder = clone();
  // As on a system that none of the prebuilt binaries fits.
  await npm(folder, ['ci'], { npm_config_build_from_source: 'true' });
  expect(await signedBy(join(folder, 'dist/cli.js'))).toBe(SIGNED);

  const user = tree({ 'package.json': '{}' });
  const { stdout: tarball } = await npm(folder, ['pack', '--silent', '--pack-destination', user]);
  await npm(user, ['install', '--ignore-scripts', `./${tarball}`]);
  expect(await signedBy(join(user, 'node_modules/.bin/addsig'))).toBe(SIGNED);

  // npm does this where the binding fails to build, and leaves the older one that the grammar asks for.
  rmSync(join(user, 'node_modules/addsig/node_modules/tree-sitter'), { recursive: true });
  expect(await signedBy(join(user, 'node_modules/.bin/addsig'))).toBe(SIGNED);
});

test('npm run plugin builds a working plugin in under 60 MB', SLOW, async () => {
  const plugin = clone();
  await npm(plugin, ['run', 'plugin']);
  expect(filesBelow(plugin).reduce((bytes, file) => bytes + lstatSync(file).size, 0)).toBeLessThan(60e6);
  const script = 'edit M.hs | AddSigsAll | Settle | Note Text()';
  expect((await runEditor('nvim', { plugin, files, script })).notes).toEqual([SIGNED]);
});

test.each(EDITORS)(
  '%s notices sources that are newer than the build, and :AddSigBuild restarts on them',
  SLOW,
  async (editor) => {
    const plugin = clone();
    const script = `
    edit M.hs | AddSigBuild! | AddSigsAll! | Note Text()
    let source = '${plugin}/src/frontends/editor/messages.ts'
    call writefile(map(readfile(source), {_, line -> substitute(line, 'nothing to add', 'all done', '')}), source)
    AddSigRestart | Settle | Note Said()
    AddSigBuild! | AddSigsAll! | Note Said()
  `;
    const env = { npm_config_prefer_offline: 'true' };
    expect((await runEditor(editor, { plugin, files, script, env })).notes).toEqual([
      SIGNED,
      expect.stringContaining('the build is out of date; run :AddSigBuild'),
      'addsig: all done',
    ]);
  },
);

import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { cacheHome } from '../../src/system/cache';
import { entriesOf } from '../../src/system/files';
import { annotator, request, type Setting } from '../support/core';
import { read, tree } from '../support/files';

const remove = (path: string) => rmSync(path, { recursive: true, force: true });
const CPP = '{-# LANGUAGE CPP #-}\n';
const FILES = { 'M.hs': `${CPP}module M where\nimport L\nm = l\n`, 'L.hs': `${CPP}module L where\nl = ()\n` };
const PACKAGE = {
  ...FILES,
  'p.cabal':
    'cabal-version: 2.4\nname: p\nversion: 0\nlibrary\n  exposed-modules: M, L\n  build-depends: base\n',
};

afterEach(() => vi.unstubAllEnvs());

let edits = 0;
async function expectSigned(folder: string, setting?: Setting) {
  const text = `${read(folder, 'M.hs')}-- ${++edits}\n`;
  const { signatures } = await annotator.annotate(request(join(folder, 'M.hs'), text, setting));
  expect(signatures.map((signature) => signature.text)).toContain('m :: ()');
}

test("GHCi's temporary folder, the one around it, the cache and the sources' folder may each go", async () => {
  const folder = tree(FILES);
  vi.stubEnv('TMPDIR', tree({}));
  const losses = [
    () => entriesOf(tmpdir()).forEach((name) => remove(join(tmpdir(), name))),
    () => remove(tmpdir()),
    () => remove(cacheHome()),
    () => remove(folder),
  ];
  await expectSigned(folder);
  for (const lose of losses) {
    lose();
    await expectSigned(tree(FILES, folder));
  }
});

test('the temporary folder may go in the middle of a request', async () => {
  const cleaner = '#!/bin/sh\ncp "$2" "$3"\n[ -e cleaned ] || { touch cleaned; rm -rf "$TMPDIR"; }\n';
  const folder = tree({
    ...FILES,
    'L.hs': '{-# OPTIONS_GHC -F -pgmF ./cleaner #-}\nmodule L where\nl = ()\n',
    cleaner,
  });
  await expectSigned(folder);
});

test("a package's cache may go during its build, and under its warm GHCi", async () => {
  const cleaner = `#!/bin/sh\n[ -e cleaned ] || { touch cleaned; rm -rf '${cacheHome()}'; }\nexec cabal "$@"\n`;
  const folder = tree({ ...PACKAGE, 'bin/cabal': cleaner });
  const setting = { options: { ghci_command: [join(folder, 'bin/cabal'), 'repl'] } };
  await expectSigned(folder, setting);
  remove(cacheHome());
  await expectSigned(folder, setting);
});

// Windows is imitated here, as far as its paths and its errors go.
import { existsSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CopyFile } from '../../src/ghc/copy';
import { parseDiagnostics } from '../../src/ghc/messages/diagnostics';
import { ScratchFile } from '../../src/ghc/scratch-file';
import { Mirror } from '../../src/project/mirror';
import { tree } from '../support/files';

vi.mock('node:fs', async (importOriginal) => {
  const fs = await importOriginal<typeof import('node:fs')>();
  const statSync = (...args: Parameters<typeof fs.statSync>) => {
    if (String(args[0]).endsWith('pagefile.sys')) throw Object.assign(new Error('busy'), { code: 'EBUSY' });
    return fs.statSync(...args);
  };
  return { ...fs, statSync };
});

test("GHC's messages match a file whose drive letter is small", () => {
  const { diagnostics } = parseDiagnostics('C:\\work\\M.hs:1:1: error: wrong');
  const [source, boot] = ['copy.hs', 'copy.hs-boot'].map((name) => new ScratchFile(`c:\\tmp\\${name}`));
  expect(new CopyFile(source, boot, 'c:\\work\\M.hs').owns(diagnostics[0]!)).toBe(true);
});

test("stack's mirror passes over a system file that is locked", () => {
  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: 'win32' });
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: platform }));
  const drive = tree({ 'pagefile.sys': '', 'project/stack.yaml': '' });
  const mirror = new Mirror(`${drive}/project`, tree({}));
  mirror.refresh([`${drive}/project`]);
  expect(existsSync(mirror.pathOf(`${drive}/project/stack.yaml`))).toBe(true);
});

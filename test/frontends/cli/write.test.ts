import { chmodSync, chownSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Results } from '../../../src/frontends/cli/results';
import { replaceFiles } from '../../../src/frontends/cli/write';
import { emptyAnnotation } from '../../../src/request';
import { insertion } from '../../../src/syntax/edits';
import { listing, read, tree } from '../../support/files';

vi.mock('node:fs', async (importOriginal) => {
  const fs = await importOriginal<typeof import('node:fs')>();
  return {
    ...fs,
    chownSync: vi.fn(fs.chownSync),
    renameSync: vi.fn(fs.renameSync),
    writeFileSync: vi.fn(fs.writeFileSync),
  };
});

const NAMES = ['A.hs', 'B.hs', 'C.hs'];

const systemError = (code: string) => Object.assign(new Error(code), { code, syscall: 'write' });

function group(needsBackup = true) {
  const folder = tree(Object.fromEntries(NAMES.map((name) => [name, 'old'])));
  const [original, bytes] = [Buffer.from('old'), Buffer.from('new')];
  return {
    folder,
    replace: () =>
      replaceFiles(NAMES.map((name) => ({ path: join(folder, name), original, bytes, needsBackup }))),
    contents: () => listing(folder).map((name) => read(folder, name)),
  };
}

test('all files are replaced, and only their backups are left beside them', () => {
  const { replace, contents } = group();
  replace();
  expect(contents()).toEqual(['new', 'old', 'new', 'old', 'new', 'old']);
});

test('a backup is made only on request, and never in the place of another', () => {
  const without = group(false);
  without.replace();
  expect(listing(without.folder)).toEqual(NAMES);

  const { folder, replace } = group();
  tree({ 'A.hs.bak': 'older' }, folder);
  replace();
  expect(['A.hs.bak', 'A.hs.bak.1', 'B.hs.bak'].map((name) => read(folder, name))).toEqual([
    'older',
    'old',
    'old',
  ]);
});

/** Runs `fault` just before the first write of a file whose path matches. */
function onWriting(ending: RegExp, fault: (path: string, write: typeof writeFileSync) => void) {
  const write = vi.mocked(writeFileSync);
  const real = write.getMockImplementation()!;
  write.mockImplementation((path, ...rest) => {
    if (ending.test(String(path))) {
      write.mockImplementation(real);
      fault(String(path), real);
    }
    real(path, ...rest);
  });
}

test('a full disk leaves no half-written file behind', () => {
  const { replace, contents } = group();
  onWriting(/B\.hs\.bak$/, (path, write) => {
    write(path, 'o');
    throw systemError('ENOSPC');
  });
  expect(replace).toThrow('ENOSPC');
  expect(contents()).toEqual(['old', 'old', 'old']);
});

test('a file that cannot be created is reported with the first error', () => {
  const { replace } = group();
  onWriting(/B\.hs\.bak$/, () => {
    throw systemError('EACCES');
  });
  expect(replace).toThrow('EACCES');
});

test("a file that takes a backup's name at the last moment is neither overwritten nor removed", () => {
  const { replace, contents } = group();
  onWriting(/B\.hs\.bak$/, (path, write) => write(path, 'theirs'));
  expect(replace).toThrow('EEXIST');
  expect(contents()).toEqual(['old', 'old', 'theirs', 'old']);
});

test.each([
  ['EPERM', 'new'],
  ['EINVAL', 'new'],
  ['ENOSYS', 'new'],
  ['EIO', 'old'],
])('if keeping the owner fails with %s, the text is the %s one', (code, text) => {
  const { folder, replace, contents } = group(false);
  const { uid, gid } = statSync(join(folder, 'A.hs'));
  const chown = vi.mocked(chownSync).mockClear();
  chown.mockImplementationOnce(() => {
    throw systemError(code);
  });
  if (text === 'new') replace();
  else expect(replace).toThrow(code);
  expect(chown).toHaveBeenCalledWith(expect.any(String), uid, gid);
  expect(contents()).toEqual([text, text, text]);
});

test('none is replaced if the last is read-only', () => {
  const { folder, replace, contents } = group();
  chmodSync(join(folder, 'C.hs'), 0o444);
  expect(replace).toThrow(
    expect.objectContaining({
      path: join(folder, 'C.hs'),
      code: 'file-access',
      message: expect.stringContaining('read-only'),
    }),
  );
  expect(contents()).toEqual(['old', 'old', 'old']);
});

test('none is replaced if the last has changed meanwhile', () => {
  const { folder, replace, contents } = group();
  tree({ 'C.hs': 'theirs' }, folder);
  expect(replace).toThrow('changed while');
  expect(contents()).toEqual(['old', 'old', 'theirs']);
});

test('the first two are put back if the last cannot be renamed, as when Windows has it locked', () => {
  const { replace, contents } = group();
  const rename = vi.mocked(renameSync);
  const real = rename.getMockImplementation()!;
  rename
    .mockImplementationOnce(real)
    .mockImplementationOnce(real)
    .mockImplementationOnce(() => {
      throw systemError('EBUSY');
    });
  expect(replace).toThrow('EBUSY');
  expect(contents()).toEqual(['old', 'old', 'old']);
});

test('a diff takes no edits that were made for another text of an importer', () => {
  const results = new Results({ update: true });
  const [a, b] = ['A.hs', 'B.hs'].map((name) => join(tree({}), name)) as [string, string];
  for (const path of [a, b]) results.add(path, { bom: '', text: 'old' });
  const annotation = { ...emptyAnnotation(), edits: [insertion(0, 'new')] };
  const { file } = results.record(a, {
    ...annotation,
    otherFiles: [{ path: b, text: 'theirs', annotation }],
  });
  expect(file.failure?.message).toContain('B.hs must change too: the file changed');
  expect(results.all.flatMap((one) => one.annotation.edits)).toEqual([]);
});

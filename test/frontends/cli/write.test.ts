import { chmodSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Results } from '../../../src/frontends/cli/results';
import { replaceFiles } from '../../../src/frontends/cli/write';
import { emptyAnnotation } from '../../../src/request';
import { insertion } from '../../../src/syntax/edits';
import { listing, read, tree } from '../../support/files';

vi.mock('node:fs', async (importOriginal) => {
  const fs = await importOriginal<typeof import('node:fs')>();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});

const NAMES = ['A.hs', 'B.hs', 'C.hs'];

function group() {
  const folder = tree(Object.fromEntries(NAMES.map((name) => [name, 'old'])));
  const [original, bytes] = [Buffer.from('old'), Buffer.from('new')];
  return {
    folder,
    replace: () =>
      replaceFiles(NAMES.map((name) => ({ path: join(folder, name), original, bytes, needsBackup: true }))),
    contents: () => listing(folder).map((name) => read(folder, name)),
  };
}

test('all files are replaced, and only their backups are left beside them', () => {
  const { replace, contents } = group();
  replace();
  expect(contents()).toEqual(['new', 'old', 'new', 'old', 'new', 'old']);
});

test('none is replaced if the last is read-only', () => {
  const { folder, replace, contents } = group();
  chmodSync(join(folder, 'C.hs'), 0o444);
  expect(replace).toThrow(expect.objectContaining({ path: join(folder, 'C.hs') }));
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
      throw Object.assign(new Error('EBUSY'), { syscall: 'rename' });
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

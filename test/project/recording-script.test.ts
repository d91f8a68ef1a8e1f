import { execa } from 'execa';
import { expect, test } from 'vitest';
import { readRecord, RECORDING_FLAGS, RECORDING_SCRIPT } from '../../src/project/recording-script';
import { read, tree } from '../support/files';

test('the record is in UTF-8 in any locale, and one that is cut short is refused', async () => {
  const cwd = tree({ script: RECORDING_SCRIPT });
  await execa('ghci', [...RECORDING_FLAGS, '-ghci-script=script', '-iJosé'], {
    cwd,
    env: { LC_ALL: 'C', ADDSIG_RECORD: 'record' },
    input: '',
  });
  const record = read(cwd, 'record');
  expect(readRecord(record)?.flags).toContain('-iJosé');
  expect(readRecord(record.slice(0, -5))).toBeUndefined();
});

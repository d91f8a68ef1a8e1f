import { statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addsig } from '../support/cli';
import { annotator } from '../support/core';
import { tree } from '../support/files';
import { ABOVE_SPLICE, APART, low, splicedProject, WITH_SPLICE } from '../support/splices';

test('a new GHCi compiles none of the modules below a splice again', async () => {
  const { visit } = splicedProject();
  expect((await visit(ABOVE_SPLICE)).compiled).toContain('Low');
  annotator.stop();
  const { answer, compiled } = await visit(ABOVE_SPLICE);
  expect(answer).toBe('it :: Char');
  expect(compiled.filter((name) => ['Low', 'Mid'].includes(name))).toEqual([]);
});

test("a new GHCi gets the project's code once a splice calls it", async () => {
  const { visit } = splicedProject();
  await visit(ABOVE_SPLICE);
  annotator.stop();
  await visit(ABOVE_SPLICE);
  expect((await visit(WITH_SPLICE)).answer).toBe('it :: Char');
});

test('the other modules of that load keep their answers', async () => {
  const { folder, log } = splicedProject({ 'Top.hs': WITH_SPLICE, 'Apart.hs': APART });
  await addsig(folder, ['Top.hs']);
  const { stdout } = await addsig(folder, ['--diff', ...log.flags, 'Apart.hs', 'Top.hs']);
  expect(stdout.match(/^\+it.*/gm)).toEqual(['+it :: Bool', '+it :: Char']);
  // It is compiled once to infer, and once to verify.
  expect(log.compiled().filter((name) => name === 'Apart')).toHaveLength(2);
});

test('a new GHCi sees a change in the code that a splice calls, even if the file has kept its time', async () => {
  const { folder, visit } = splicedProject();
  await visit(ABOVE_SPLICE);
  annotator.stop();
  const { atime, mtime } = statSync(join(folder, 'Low.hs'));
  tree({ 'Low.hs': low('False') }, folder);
  utimesSync(join(folder, 'Low.hs'), atime, mtime);
  expect((await visit(ABOVE_SPLICE)).answer).toBe('it :: ()');
});

test('that needs no linker that names the files which it cannot read', async () => {
  const linker = '#!/bin/sh\ncc "$@" >/dev/null 2>&1\n';
  const { visit } = splicedProject({ linker }, { ghci_flags: ['-pgml', './linker'] });
  await visit(ABOVE_SPLICE);
  annotator.stop();
  expect((await visit(WITH_SPLICE)).answer).toBe('it :: Char');
});

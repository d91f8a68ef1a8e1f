import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { Annotator } from '../../src/driver/annotator';
import type { Request } from '../../src/request';
import { readOptions } from '../../src/options';
import { applyEdits } from '../../src/syntax/edits';
import { entriesOf } from '../../src/system/files';
import { change, type Files, tree } from './files';

export const annotator = new Annotator();
afterAll(() => annotator.stop());

export interface Setting extends Partial<Omit<Request, 'options'>> {
  options?: object;
  /** The module's file, relative to the folder. */
  name?: string;
  files?: Files;
}

export function request(path: string, text: string, { options = {}, ...rest }: Setting = {}): Request {
  return { path, text, options: readOptions(options), selection: { kind: 'all' }, update: false, ...rest };
}

/** One folder for a whole test file, so that one GHCi serves it. */
let folder: string | undefined;

export async function sign(text: string, setting: Setting = {}) {
  folder ??= tree({});
  for (const entry of entriesOf(folder)) rmSync(join(folder, entry), { recursive: true });
  tree(setting.files ?? {}, folder);
  const annotation = await annotator.annotate(request(join(folder, setting.name ?? 'M.hs'), text, setting));
  return { ...annotation, text: applyEdits(text, annotation.edits) };
}

/** Expects exactly this change, exactly these skips, and that a second run changes nothing. */
export async function expectChange(
  template: string,
  { skips = {}, ...setting }: Setting & { skips?: object } = {},
) {
  const { before, after } = change(template);
  const result = await sign(before, setting);
  const why = JSON.stringify(result.skipped);
  expect(result.text, why).toBe(after);
  expect(Object.fromEntries(result.skipped.map(({ name, reason }) => [name, reason])), why).toEqual(skips);
  if (!setting.selection) expect((await sign(after, setting)).edits).toEqual([]);
  return result;
}

/** Updates the first module, and expects exactly these changes in all of them, and exactly these skips. */
export async function expectUpdates(
  templates: Record<string, string>,
  { skips = {}, ...setting }: Setting & { skips?: object } = {},
) {
  const changes = Object.entries(templates).map(([name, template]) => ({ name, ...change(template) }));
  const files = Object.fromEntries(changes.map(({ name, before }) => [name, before]));
  const [{ name, before }] = changes;
  const result = await sign(before, { update: true, name, files, ...setting });
  const others = result.otherFiles.map(({ path, text, annotation }) => [
    basename(path),
    applyEdits(text, annotation.edits),
  ]);
  const why = JSON.stringify(result.skipped);
  expect({ ...files, [name]: result.text, ...Object.fromEntries(others) }, why).toEqual(
    Object.fromEntries(changes.map(({ name, after }) => [name, after])),
  );
  expect(Object.fromEntries(result.skipped.map(({ name, reason }) => [name, reason])), why).toEqual(skips);
  return result;
}

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { annotator, request } from '../support/core';
import { listing, tree } from '../support/files';

describe('an import with unsaved changes', () => {
  const files = {
    'Lib/Deep.hs': 'module Lib.Deep where\ndeep = True\n',
    'Mid.hs': 'module Mid where\nimport Lib.Deep\nmid = [deep]\n',
  };
  const folder = tree(files);
  const signature = async (unsaved: Record<string, string>, imported = 'Mid') => {
    const texts = new Map(Object.entries(unsaved).map(([name, text]) => [join(folder, name), text]));
    const text = `module M where\nimport ${imported}\nit = mid\n`;
    const { signatures } = await annotator.annotate(request(join(folder, 'M.hs'), text, { unsaved: texts }));
    return signatures[0]?.text;
  };

  test('counts, also through another module, for just as long as it is unsaved', async () => {
    expect(await signature({})).toBe('it :: [Bool]');
    expect(await signature({ 'Lib/Deep.hs': 'module Lib.Deep where\ndeep = ()\n' })).toBe('it :: [()]');
    expect(await signature({ 'Lib/Deep.hs': 'module Lib.Deep where\ndeep = LT\n' })).toBe('it :: [Ordering]');
    expect(await signature({})).toBe('it :: [Bool]');
    expect(listing(folder)).toEqual(Object.keys(files));
  });

  test('may be literate, and need never have been saved', async () => {
    expect(await signature({ 'New.lhs': 'Prose\n\n> module New where\n> mid = ()\n' }, 'New')).toBe(
      'it :: ()',
    );
  });

  test('is not mistaken for a namesake elsewhere, nor is one that is not imported in the way', async () => {
    const unsaved = { 'old/Mid.hs': 'module Mid where\nmid = ()\n', 'Other.hs': 'module Other where\n(' };
    expect(await signature(unsaved)).toBe('it :: [Bool]');
  });
});

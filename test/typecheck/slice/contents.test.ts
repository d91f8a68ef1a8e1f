import { expect, test } from 'vitest';
import { SourceModule } from '../../../src/syntax/module';
import { ScratchModule } from '../../../src/typecheck/scratch-module';
import { contentsOf } from '../../../src/typecheck/slice/contents';
import { compiler } from '../../support/in-memory';

/** The slice for the binding `f`, with the text of what it keeps. */
function slice(lines: string[], { pragma = '', restricted = '', alsoKept = '', keepsNames = false } = {}) {
  const module = new SourceModule('M.hs', [pragma, 'module M where', ...lines, ''].join('\n'));
  const contents = contentsOf(new ScratchModule(module, compiler, []), {
    wanted: module.clausesOf('f'),
    restricted: module.clausesOf(restricted),
    alsoKept: module.clausesOf(alsoKept),
    keepsNames,
  });
  const kept = module.declarations.filter((one) => contents?.kept.has(one)).map((one) => module.codeOf(one));
  return contents && { kept, keepsNames: contents.keepsNames };
}

test('a signed binding is there by its signature, and an unsigned one by its body', () => {
  const lines = ['f = (g, h)', 'g :: Int', 'g = deep', 'h = k', 'k = ()', 'deep = 1', 'unused = 2'];
  expect(slice(lines)).toEqual({ kept: ['f = (g, h)', 'g :: Int', 'h = k', 'k = ()'], keepsNames: false });
});

test('the users of the wanted binding stay, but not their users', () => {
  expect(slice(['f x = x', 'g :: ()', 'g = f ()', 'h = g'])?.kept).toEqual([
    'f x = x',
    'g :: ()',
    'g = f ()',
  ]);
});

test('a restricted binding is followed through its unsigned users, up to a signature', () => {
  const lines = ['f = 1', 'g = f', 'h :: Int', 'h = g', 'k = h'];
  expect(slice(lines, { restricted: 'f' })?.kept).toEqual(lines.slice(0, -1));
});

test('a signature with a wildcard does not stand for its body', () => {
  const lines = ['f = g', 'g :: Maybe _', 'g = Just ()'];
  expect(slice(lines)?.kept).toEqual(lines);
});

test('types stay, as does a binding that is asked for', () => {
  const lines = ['data T = T', 'f = ()', 'g = ()', 'h = ()'];
  expect(slice(lines, { alsoKept: 'g' })?.kept).toEqual(lines.slice(0, -1));
});

test('a declaration stays if code follows it on its line', () => {
  expect(slice(['f = ()', 'g = (); h = ()'])?.kept).toEqual(['f = ()', 'g = ()']);
});

test('for an importer, every name keeps its type', () => {
  const lines = ['f = ()', 'g = ()', 'h :: ()', 'h = ()'];
  expect(slice(lines, { keepsNames: true })).toEqual({ kept: lines.slice(0, -1), keepsNames: true });
});

test.each([
  ['TemplateHaskell', 'pure []'],
  ['CPP', '#define LIMIT 1'],
])('with %s, "%s" may refer to any name', (extension, line) => {
  const contents = slice([line, 'f = ()', 'g = ()'], { pragma: `{-# LANGUAGE ${extension} #-}` });
  expect(contents).toMatchObject({ kept: expect.arrayContaining(['g = ()']), keepsNames: true });
});

test.each([
  ['{-# LANGUAGE RebindableSyntax #-}', ''],
  ['{-# OPTIONS_GHC -F -pgmF generate #-}', ''],
  ['{-# LANGUAGE CPP #-}', '#define OTHER g'],
])('there is no slice where uses are hidden: %s %s', (pragma, line) => {
  expect(slice([line, 'f = ()', 'g = ()'], { pragma })).toBeUndefined();
});

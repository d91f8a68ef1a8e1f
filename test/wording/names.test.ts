import { expect, test } from 'vitest';
import {
  containsName,
  endsInName,
  endsInShortForm,
  mayStandFor,
  sharesSuffix,
} from '../../src/wording/names';

test.each([
  ['readConfigFiles', 'ConfigFile', true],
  ['config_file', 'ConfigFile', true],
  ['parseURLPath', 'URL', true],
  ["width2'", 'Width', true],
  ['fileConfig', 'ConfigFile', false],
  ['message', 'Age', false],
  ['getX', 'X', false],
])('%s has the words of %s: %s', (name, synonym, expected) => {
  expect(containsName(name, synonym)).toBe(expected);
});

test('a name is about its last word', () => {
  expect(endsInName('getNode', 'Node')).toBe(true);
  expect(endsInName('nodeCount', 'Node')).toBe(false);
  expect(endsInName('readFile', 'ConfigFile')).toBe(false);
});

test('a short form has at least four letters', () => {
  expect(endsInShortForm('joinChan', 'Channel')).toBe(true);
  expect(endsInShortForm('node', 'LNode')).toBe(true);
  expect(endsInShortForm('joinCha', 'Channel')).toBe(false);
  expect(endsInShortForm('chanName', 'Channel')).toBe(false);
});

test('a shared suffix is the same single capital', () => {
  expect(sharesSuffix('showTagS', 'ShowS')).toBe(true);
  expect(sharesSuffix('showTagP', 'ShowS')).toBe(false);
  expect(sharesSuffix('runIO', 'MonadIO')).toBe(false);
  expect(sharesSuffix('show', 'Show')).toBe(false);
});

test('a single letter must be an initial of the synonym', () => {
  expect(mayStandFor('w', 'LineWidth')).toBe(true);
  expect(mayStandFor('h', 'LineWidth')).toBe(false);
  expect(mayStandFor('cols', 'LineWidth')).toBe(true);
});

import { expect, test } from 'vitest';
import { moduleRenames } from '../../src/ghci/flags';

test('the renames of mixins are read from the flags of cabal and of stack', () => {
  const flags = [
    ...['-package-id', 'containers-0.6.7 (Data.Map as Dict, Data.Set, Data.Map as Table)'],
    '-package-id=mine-0-inplace with (Mine as Prelude)',
    '-DWORDS=this as that',
  ];
  expect(Object.fromEntries(moduleRenames(flags))).toEqual({
    'Data.Map': ['Dict', 'Table'],
    Mine: ['Prelude'],
  });
});

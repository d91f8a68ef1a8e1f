import { expect, test } from 'vitest';
import { optionsOf } from '../../src/ghc/arguments';
import { interferingWords, moduleRenames, warningFlags, withoutInterference } from '../../src/ghc/flags';
import { plainFlags } from '../../src/project/arguments';
import { expectChange } from '../support/core';
import { fc } from '../support/property';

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

const words = (line: string) => line.split(' ');

test('a value is never taken for a flag or a module', () => {
  const values = '-optc -O2 -optP -Wall -main-is Run -pgmF Tool.hs +RTS -w -RTS';
  expect(withoutInterference(words(`-O2 ${values} -opti -XA -fexternal-interpreter -odir x`))).toEqual(
    words(values),
  );
  expect(plainFlags(words(`--make -o M ${values} -pgmFtool M -iA.hs -e main a/b.hs`))).toEqual(
    words(`${values} -pgmFtool -iA.hs`),
  );
  expect(warningFlags(words(`${values} -Werror=orphans`))).toEqual(['-Worphans']);
});

test('in a pragma, quotes make one argument', () => {
  const pragma = words('"-with-rtsopts=-N -w" -optc "-O2 -w" "-w" -pgmi "a b" -XCPP').map((text) => ({
    text,
  }));
  expect(interferingWords(pragma).map(({ text }) => text)).toEqual(words('"-w" -pgmi "a b"'));
});

test('options hold every word in order, and leaving some out never regroups the rest', () => {
  const line = fc.array(fc.constantFrom(...words('-optc -O2 -w -odir +RTS -RTS -XCPP -package M')));
  fc.assert(
    fc.property(line, (args) => {
      const options = optionsOf(args, String);
      expect(options.flat()).toEqual(args);
      for (const option of optionsOf(withoutInterference(args), String)) {
        expect(options).toContainEqual(option);
      }
    }),
  );
});

test("a file's own flags, and a Prelude that is a module beside it", () =>
  expectChange(
    `
      {-# OPTIONS_GHC -optc -O2 -fexternal-interpreter -pgmi no-such-program #-}
      {-# LANGUAGE TemplateHaskell #-}
      module M where
      import Data.IORef

    + no :: IO (IORef Bool)
      no = newIORef $([| False |])
    `,
    {
      files: {
        'Prelude.hs':
          '{-# LANGUAGE PackageImports #-}\nmodule Prelude (module X) where\nimport "base" Prelude as X\n',
      },
    },
  ));

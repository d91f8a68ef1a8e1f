import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Slicing } from '../../src/driver/open';
import { type Setting, sign } from '../support/core';
import { bodiesIn, only, signWith } from '../support/slices';

/** Each takes its own name and an earlier one's. With its signature, a binding has the second type. */
const SHAPES: ((name: string, other: string) => [string, string])[] = [
  (name) => [`${name} = 10`, 'Int'],
  (name) => [`${name} = 2.5`, 'Double'],
  (name, other) => [`${name} = ${other} + 1`, 'Int'],
  (name, other) => [`${name} = length (take ${other} "abc")`, 'Int'],
  (name, other) => [`${name} = sqrt ${other}`, 'Double'],
  (name, other) => [`${name} = go 3\n  where\n    go 0 = ${other}\n    go n = go (n - 1)`, 'Int'],
  (name, other) => [`${name} = ${name}' 0\n${name}' x = x + ${other}`, 'Int'],
  (name, other) => [`${name} = 1\n${name}' = newIORef ${other}`, 'Int'],
  (name, other) => [`${name} = 1\n${name}' = (old, ${other})`, 'Double'],
  (name, other) => [`${name} = 1\n${name}' = show`.concat(`\n${name}'' = ${name}' ${other}`), 'Int'],
  (name, other) => [
    `${name} = 0\ndata T${name} = T${name}\ninstance Show T${name} where\n  show _ = replicate ${other} 'x'`,
    'Int',
  ],
  (name, other) => [`${name} = lenght [${other}]`, 'Int'],
  (name, other) => [`${name} = ${other} +`, 'Int'],
];

test('sliced and whole loads give the same edits, for the same reasons', async () => {
  const binding = fc.record({ shape: fc.constantFrom(...SHAPES), uses: fc.nat(), isSigned: fc.boolean() });
  const samples = fc.sample(fc.tuple(fc.array(binding, { minLength: 4, maxLength: 7 }), fc.boolean()), {
    seed: 1729,
    numRuns: 16,
  });
  let cuts = 0;
  for (const [bindings, hasSplice] of samples) {
    const declarations = bindings.map(({ shape, uses, isSigned }, index) => {
      const [code, type] = shape(`v${index}`, index === 0 ? '1' : `v${uses % index}`);
      return isSigned ? `v${index} :: ${type}\n${code}` : code;
    });
    const head = 'module M where\nimport Data.IORef (newIORef)\nimport Old';
    const text = hasSplice
      ? ['{-# LANGUAGE TemplateHaskell #-}', head, ...declarations, 'return []\n'].join('\n')
      : [head, ...declarations, ''].join('\n');
    const names = text.match(/^v\d+'*(?= [^:])/gm) ?? [];
    const runs = [
      ['verifying', {}],
      ...[names[0], names.at(-1)].map((name) => ['both', only(name as string)]),
    ] as [Slicing, Setting][];
    for (const [slicing, setting] of runs) {
      const [whole, sliced] = [
        await signWith('neither', text, setting),
        await signWith(slicing, text, setting),
      ];
      expect(sliced.outcome, `${JSON.stringify(setting)}\n${text}`).toEqual(whole.outcome);
      if (slicing === 'verifying') expect(sliced.errors).toEqual(whole.errors);
      if (sliced.programs.some((program) => !whole.programs.includes(program))) cuts += 1;
    }
  }
  expect(cuts).toBeGreaterThan(samples.length);
});

test('an update loads the binding and its callers, and a whole chain only if the change travels', async () => {
  const chain = ['b', 'c', 'd'].map(
    (name, index) => `${name} :: a -> String\n${name} x = "${name} body" ++ ${'abc'[index]} x\n`,
  );
  const updated = async (first: string) => {
    const text = `module M where\n${first}\n${chain.join('')}other :: String\nother = "other body"\n`;
    const { outcome, programs } = await signWith('both', text, { ...only('a'), update: true });
    return [outcome.edits.length, bodiesIn(programs).at(-1)];
  };
  expect(await updated('a :: String\na _ = ""')).toEqual([1, ['b']]);
  expect(await updated('a :: a -> String\na x = show x')).toEqual([4, ['b', 'c', 'd']]);
});

const MODULE = `module M(wanted, caller, unrelated, (.+))where
wanted x = helper x .+ signed x
helper x = "helper's body" ++ x
signed :: String -> String
signed x = "signed body" ++ x
(.+) :: String -> String -> String
a .+ b = "operator's body" ++ a ++ b
caller :: String
caller = wanted "caller's body"
unrelated = "unrelated body"
ranked :: (forall a. a -> a) -> String
ranked f = f "ranked body"
data T = T
instance Show T where
  show _ = "method's body"
`;

test('one binding costs the bodies that it needs and those that use it, in two loads', async () => {
  const { programs } = await signWith('both', `{-# LANGUAGE RankNTypes #-}\n${MODULE}`, only('wanted'));
  const bodies = ["helper's", "caller's"];
  expect(bodiesIn(programs)).toEqual([bodies, bodies]);
});

test('so does a local one', async () => {
  const text = `{-# LANGUAGE RankNTypes #-}\n${MODULE}outer :: String\nouter = inner\n  where\n    inner = helper "inner body"\n`;
  const line = text.split('\n').length - 1;
  const { outcome, programs } = await signWith('both', text, {
    selection: { kind: 'local-lines', first: line, last: line },
  });
  expect(outcome.edits.map((edit) => edit.text.trim())).toEqual(['inner :: String']);
  expect(bodiesIn(programs)).toEqual(programs.map(() => ["helper's", 'inner']));
});

test('a splice goes unless the binding can see it. It can then ask for every type, and signed bodies still go', async () => {
  const text = `{-# LANGUAGE RankNTypes, TemplateHaskell #-}\n${MODULE.replace('where\n', 'where\nimport Language.Haskell.TH\n')}`;
  const splice = 'mapM_ (reify . mkName . reverse) ["detalernu", "deknar"] >> pure []\n';
  const without = await signWith('both', text + splice, only('wanted'));
  expect(without.programs.filter((program) => program.includes('reify'))).toEqual([]);
  const { programs, errors } = await signWith('both', `${text}${splice}later = wanted ""\n`, only('wanted'));
  const bodies = ["helper's", "caller's", 'unrelated'];
  expect([errors, bodiesIn(programs)]).toEqual([[], [bodies, bodies]]);
});

test('a body that cannot be left out is put back', async () => {
  const text = `{-# LANGUAGE AllowAmbiguousTypes, ScopedTypeVariables, TypeApplications #-}
module M where
top :: forall a. (Bounded a, Show a) => String
top = show (maxBound @a)
it = top @Bool
`;
  const { outcome, errors } = await signWith('both', text, only('it'));
  expect([outcome.edits.map((edit) => edit.text), errors]).toEqual([['it :: String\n'], []]);
});

test('a warning counts as usual even if only an unseen body has it', async () => {
  const text = 'module M where\nimport Old\nit = old\nother :: ()\nother = (old :: Old) `seq` ()\n';
  expect((await signWith('both', text, only('it'))).outcome.skipped).toEqual([]);
});

test('errors in unrelated bodies are looked for only where they are listed', async () => {
  const text = 'module M where\nit = ()\nwrong :: Bool\nwrong = ()\n';
  const [listed, ignored] = [await sign(text), await sign(text, { ignoresErrors: true })];
  expect([listed.errors.length, ignored.errors.length, ignored.text]).toEqual([1, 0, listed.text]);
});

test.each<[string, string, Setting]>([
  [
    'a boot file',
    'module M where\nimport B ()\nsize :: Int\nsize = 1\nit = ()\n',
    {
      files: {
        'M.hs-boot': 'module M where\nsize :: Int\n',
        'B.hs': 'module B where\nimport {-# SOURCE #-} M\n',
      },
    },
  ],
  ['a program', 'module Main (main) where\nmain = print other\nother = 1\nit = ()\n', {}],
  ['braces', 'module M where {\n a :: ();\n a = ()\n ; b = a\n ;it = a\n}\n', {}],
  [
    'prose',
    'Text\n\n> module M where\n> a :: ()\n> a =\n\nMore\n\n>   ()\n> b = a\n> it = a\n',
    { name: 'M.lhs' },
  ],
  [
    'shared lines',
    'module M where\na :: (); a = (); b = case a of () -> a\n                               _ -> a\nit = b\n',
    {},
  ],
  [
    'a conditional method',
    '{-# LANGUAGE CPP #-}\nmodule M where\ndata T = T\ninstance Show T where\n#ifdef OLD\n  show _ = old\n#else\n  show _ = new\n#endif\nnew = ""\nit = const () (show T)\n',
    {},
  ],
  [
    'a macro',
    '{-# LANGUAGE CPP #-}\nmodule M where\n#define UNIT unit\nunit :: ()\nunit = ()\nit = UNIT\n',
    {},
  ],
])('a slice holds up with %s', async (_, text, setting) => {
  const { signatures, errors } = await sign(text, { ...setting, ...only('it') });
  expect([signatures.map((signature) => signature.text), errors]).toEqual([['it :: ()'], []]);
});

test.each(["fill 'x'limit", "fill '\\n'limit", "const (fill 'x') 0xFlimit"])(
  'a slice sees a use that follows a literal, as in %s',
  async (use) => {
    const text = `module M where\nlimit = 8\nfill :: Char -> Int -> String\nfill = flip replicate\ns :: String\ns = ${use}\n`;
    expect((await sign(text, only('limit'))).text).toContain('limit :: Int\n');
  },
);

test.each([
  ['a header', '#include "outer.h"\n', {}],
  ['a flag of the file', '{-# OPTIONS_GHC -DLIMIT=limit #-}\n', {}],
  ['a flag of the project', '', { ghci_flags: ['-DLIMIT=limit'] }],
  ['a forced header', '', { ghci_flags: ['-optP-include', '-optPinner.h'] }],
])('a slice sees a use through a macro from %s', async (_, top, options) => {
  const text = `{-# LANGUAGE CPP #-}\n${top}module M where\nlimit = 3\nroof :: Float\nroof = LIMIT + 1\n`;
  const files = { 'outer.h': '#include "inner.h"\n', 'inner.h': '#define LIMIT limit\n' };
  expect((await sign(text, { ...only('limit'), files, options })).text).toContain('limit :: Float\n');
});

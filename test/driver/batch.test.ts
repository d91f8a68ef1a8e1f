import { join } from 'node:path';
import { expect, test } from 'vitest';
import { AddsigError } from '../../src/errors';
import { applyEdits } from '../../src/syntax/edits';
import { annotateMany } from '../../src/driver/many-files';
import { request } from '../support/core';
import { tree } from '../support/files';

async function signAll(files: Record<string, string>) {
  const folder = tree(files);
  const results: Record<string, string> = {};
  await annotateMany(
    Object.entries(files).map(([name, text]) => request(join(folder, name), text)),
    ({ path, text }, outcome) => {
      if (outcome instanceof AddsigError) throw outcome;
      results[path.slice(folder.length + 1)] = applyEdits(text, outcome.edits);
      return [];
    },
  );
  return results;
}

test('a type can come from a module of the same run that is imported through a finished one', async () => {
  const results = await signAll({
    'Top.hs': 'module Top where\nimport Mid\ntop = mid\n',
    'Mid.hs': 'module Mid (mid) where\nimport Low\nmid :: Low\nmid = low\n',
    'Low.hs': 'module Low where\ndata Low = Low\nlow = Low\n',
  });
  expect(results['Top.hs']).toBe('module Top where\nimport Low (Low)\nimport Mid\ntop :: Low\ntop = mid\n');
});

test('splices can run the code of modules that are signed in the same run', async () => {
  const lifted = `{-# LANGUAGE TemplateHaskell #-}
module Lifted where
import Language.Haskell.TH.Syntax
data Flag = Flag
instance Lift Flag where
  lift _ = [|True|]
  liftTyped = undefined
unit = ()
`;
  const results = await signAll({
    'Gen.hs': 'module Gen where\nimport Language.Haskell.TH\ngen :: Q Exp\ngen = tupE []\nunit = ()\n',
    'ByName.hs': '{-# LANGUAGE TemplateHaskell #-}\nmodule ByName where\nimport Gen\nit = $gen\n',
    'Lifted.hs': lifted,
    'ByClass.hs':
      '{-# LANGUAGE TemplateHaskell #-}\nmodule ByClass where\nimport Language.Haskell.TH.Syntax\nimport Lifted\nit = $(lift Flag)\n',
  });
  expect(results['ByName.hs']).toContain('it :: ()');
  expect(results['ByClass.hs']).toContain('it :: Bool');
});

import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Compiler } from '../../src/ghc/compiler';
import { ModuleGraph } from '../../src/ghc/module-graph';
import { SearchPath } from '../../src/ghc/search-path';
import { Exporters } from '../../src/scope/exporters';
import { Namespace } from '../../src/scope/namespace';
import { SourceModule } from '../../src/syntax/module';
import { named } from '../../src/types/type';
import { tree } from '../support/files';
import { compiler } from '../support/in-memory';

test.each([
  { through: 'Shop.Internal', expected: 'Shop.Internal', why: 'imports this module' },
  { through: 'Shop', expected: 'Shop', why: 'is among its dependencies' },
])('$expected is imported where the loaded module Shop $why', async ({ through, expected }) => {
  const folder = tree({
    'Shop/Internal.hs': 'module Shop.Internal where\ndata Cart = Cart\n',
    'Shop.hs': `module Shop (Cart) where\nimport Shop.Internal\n${through === 'Shop' ? '' : 'import M\n'}`,
    'Carts.hs': `module Carts where\nimport ${through}\n`,
  });
  const withShopLoaded: Compiler = {
    ...compiler,
    moduleGraph: async () => new ModuleGraph(new SearchPath([folder])),
    moduleInfo: {
      ...compiler.moduleInfo,
      lookUp: async (module) => (module.startsWith('Shop') ? [{ home: 'Shop.Internal' }] : []),
      deprecationOf: async () => undefined,
      importableModules: async () => ({
        home: ['Shop.Internal', 'Carts', 'Shop'],
        booted: [],
        packages: [],
        renames: new Map(),
      }),
    },
  };
  const module = new SourceModule(join(folder, 'M.hs'), 'module M where\nimport Carts ()\n');
  const exporters = new Exporters(await Namespace.open(module, withShopLoaded), withShopLoaded);
  expect((await exporters.find(named('Cart'), 'Shop.Internal', false))?.module).toBe(expected);
});

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readOptions } from '../../src/options';
import { locate } from '../../src/project/locate';
import { type Files, tree } from '../support/files';
import { SHOP, stackYaml } from '../support/projects';

function component(folder: string, name: string, moduleName = 'Main') {
  return locate({ path: join(folder, name), moduleName, text: '', options: readOptions(), progress() {} });
}

describe('the program of a component', () => {
  async function exposed(files: Files, name: string, modules: string[]) {
    const { program } = await component(tree(files), name);
    return modules.filter((module) => program.exposes(module));
  }
  const hpack = (rest: string) => ({ 'stack.yaml': stackYaml(), 'package.yaml': `name: p\n${rest}` });

  test('a library exposes all but its other-modules, and an executable nothing', async () => {
    expect(await exposed(SHOP, 'src/Shop.hs', ['Shop', 'Paths_shop', 'New'])).toEqual(['Shop', 'New']);
    const folder = tree(SHOP);
    const { program } = await component(folder, 'app/Till.hs');
    expect(program).toMatchObject({
      sourceFolders: [join(folder, 'app')],
      mainFiles: [join(folder, 'app/Till.hs')],
      isBare: false,
    });
    expect(program.exposes('Helper')).toBe(false);
  });

  test.each([
    ['library: {source-dirs: src}', ['A', 'B']],
    ['library: {source-dirs: src, other-modules: B}', ['A']],
    ['library: {source-dirs: src, exposed-modules: B}', ['B']],
    ['executable: {source-dirs: src}', []],
    ['executable: {source-dirs: src}\ntests: {t: {source-dirs: [test, src], other-modules: B}}', ['B']],
  ])('hpack: %s', async (yaml, expected) => {
    expect(await exposed(hpack(yaml), 'src/A.hs', ['A', 'B'])).toEqual(expected);
  });

  test('bare files lie under their root, and of a direct cradle nothing is known', async () => {
    const folder = tree({ 'A/B.hs': '' });
    expect((await component(folder, 'A/B.hs', 'A.B')).program).toMatchObject({
      sourceFolders: [folder],
      isBare: true,
    });
    expect(await exposed({ 'hie.yaml': 'cradle: {direct: }' }, 'A.hs', ['A'])).toEqual(['A']);
  });
});

import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { readOptions } from '../../src/options';
import { locate } from '../../src/project/locate';
import { type Files, tree } from '../support/files';
import { cabalFile, SHOP, stackYaml } from '../support/projects';

function component(folder: string, name: string, moduleName = 'Main', options = {}) {
  return locate({
    path: join(folder, name),
    moduleName,
    text: '',
    options: readOptions(options),
    progress() {},
  });
}

afterEach(() => vi.unstubAllEnvs());

describe('the program of a component', () => {
  async function exposed(files: Files, name: string, modules: string[]) {
    const { sources: program } = await component(tree(files), name);
    return modules.filter((module) => program.exposes(module));
  }
  const hpack = (rest: string) => ({ 'stack.yaml': stackYaml(), 'package.yaml': `name: p\n${rest}` });

  test('a library exposes all but its other-modules, and an executable nothing', async () => {
    expect(await exposed(SHOP, 'src/Shop.hs', ['Shop', 'Paths_shop', 'New'])).toEqual(['Shop', 'New']);
    const folder = tree(SHOP);
    const { sources: program } = await component(folder, 'app/Till.hs');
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
    expect((await component(folder, 'A/B.hs', 'A.B')).sources).toMatchObject({
      sourceFolders: [folder],
      isBare: true,
    });
    expect(await exposed({ 'hie.yaml': 'cradle: {direct: }' }, 'A.hs', ['A'])).toEqual(['A']);
  });
});

describe('the target that the build tool is asked for', () => {
  const stack = { 'stack.yaml': stackYaml() };
  const described = async (...args: Parameters<typeof component>) => (await component(...args)).description;

  test.each<[string, Files, string]>([
    [
      'an anchor in an included file',
      {
        'package.yaml': '_: !include c/common.yaml\nname: p\ntests: {t: {<<: *it}}',
        'c/common.yaml': '- !include it.yaml',
        'c/it.yaml': '&it {source-dirs: src}',
      },
      'p:test:t',
    ],
    [
      'defaults within defaults',
      {
        'package.yaml': 'name: p\ndefaults: {local: d/a.yaml}',
        'd/a.yaml': 'defaults: [{local: b.yaml}, {local: a.yaml}]',
        'd/b.yaml': 'executables: {e: {source-dirs: src}}',
      },
      'p:exe:e',
    ],
    ...['App.Two', 'App.Two.start'].map((main): [string, Files, string] => [
      `main: ${main}`,
      { 'package.yaml': `name: p\nsource-dirs: src\nexecutables: {one: {main: One}, two: {main: ${main}}}` },
      'p:exe:two',
    ]),
    [
      'a common stanza under a condition',
      { 'p.cabal': 'name: p\ncommon c\n  hs-source-dirs: src\nlibrary\n  if true\n    import: c' },
      'p:lib',
    ],
    [
      'a target that is always built, before one that may not be',
      {
        'package.yaml':
          'name: p\nsource-dirs: src\nexecutables: {a: {main: App.Two, buildable: false}, b: {main: App.Two}}',
      },
      'p:exe:b',
    ],
  ])('by %s', async (_, files, target) => {
    expect(await described(tree({ ...stack, ...files }), 'src/App/Two.hs', 'App.Two')).toContain(
      `target ${target} `,
    );
  });

  test.each(['name: p\ndefaults: someone/defaults@v1', 'name: p\nlibrary: *nowhere', 'name: [p'])(
    'is the file, where we cannot read %j',
    async (yaml) => {
      const folder = tree({ ...stack, 'package.yaml': yaml });
      expect(await described(folder, 'src/A.hs', 'A')).toContain(`target ${join(folder, 'src/A.hs')} `);
    },
  );

  test("is none for a stray file that only shares its name with a package's own", async () => {
    expect(await described(tree(SHOP), 'scripts/Till.hs')).toContain('no project');
  });

  test('comes from the description that the tool reads, and an included file is watched', async () => {
    const folder = tree({
      'package.yaml': 'name: new\nlibrary: !include l.yaml',
      'l.yaml': '{}',
      'old.cabal': cabalFile('old'),
    });
    expect(await described(folder, 'A.hs', 'A')).toContain('cabal target old:lib:old');
    const before = await component(tree(stack, folder), 'A.hs', 'A');
    expect(before.description).toContain('stack target new:lib');
    expect((await component(tree({ 'l.yaml': '{a: b}' }, folder), 'A.hs', 'A')).stamp).not.toBe(before.stamp);
  });
});

describe("a project is found by its tool's rules", () => {
  const root = async (...args: Parameters<typeof component>) =>
    /^(\w+) .* in (.*) \(/.exec((await component(...args)).description)?.slice(1);
  const files = { 'home/p/p.cabal': cabalFile('p') };

  test('cabal looks no higher than the home folder', async () => {
    const folder = tree({
      ...files,
      'cabal.project': 'packages: home/p',
      'home/cabal.project': 'packages: p',
    });
    expect(await root(folder, 'home/p/A.hs', 'A')).toEqual(['cabal', join(folder, 'home')]);
    vi.stubEnv('HOME', join(folder, 'home'));
    expect(await root(folder, 'home/p/A.hs', 'A')).toEqual(['cabal', join(folder, 'home/p')]);
  });

  test('a stack cradle finds the stack.yaml above it', async () => {
    const folder = tree({
      ...files,
      'stack.yaml': stackYaml('packages: [home/p]'),
      'home/p/hie.yaml': 'cradle: {stack: }',
    });
    expect(await root(folder, 'home/p/A.hs', 'A')).toEqual(['stack', folder]);
  });

  test('--stack-yaml comes before STACK_YAML, and either may be relative', async () => {
    const folder = tree({
      ...files,
      'a.yaml': stackYaml('packages: [home/p]'),
      'home/b.yaml': stackYaml('packages: [p]'),
    });
    vi.stubEnv('STACK_YAML', 'a.yaml');
    expect(await root(folder, 'home/p/A.hs', 'A')).toEqual(['stack', folder]);
    const options = { ghci_command: 'stack --stack-yaml b.yaml ghci' };
    expect(await root(folder, 'home/p/A.hs', 'A', options)).toEqual(['stack', join(folder, 'home')]);
  });

  test('a STACK_YAML that names no file is an error', async () => {
    vi.stubEnv('STACK_YAML', 'gone.yaml');
    const found = await component(tree({ ...SHOP, 'stack.yaml': stackYaml() }), 'src/Shop.hs', 'Shop');
    const inquiry = { afresh: false, signal: new AbortController().signal, progress() {} };
    await expect(found.launch(inquiry)).rejects.toThrow(/gone\.yaml does not exist; check STACK_YAML/);
  });
});

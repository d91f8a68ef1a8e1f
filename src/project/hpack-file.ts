import { basename, dirname, resolve } from 'node:path';
import type { Target } from './target';
import { asList, asMapping, asStrings, type Mapping, readYaml } from './yaml-file';

const NAMED_SECTIONS = {
  'internal-libraries': 'lib',
  executables: 'exe',
  tests: 'test',
  benchmarks: 'bench',
} as const;
const UNNAMED_SECTIONS = { library: 'lib', executable: 'exe' } as const;

/** The targets of a package.yaml. */
export function readHpackFile(file: string): Target[] {
  const top = readYaml(file);
  const folder = dirname(file);
  const packageName = asStrings(top.name)[0] ?? basename(folder);

  const target = (kind: Target['kind'], name: string, section: unknown): Target => {
    const layers = [top, asMapping(section)];
    const always = (field: string): string[] => layers.flatMap((layer) => asStrings(layer[field]));
    const ever = (field: string): unknown[] => layers.flatMap(withBranches).map((layer) => layer[field]);
    const folders = ever('source-dirs').flatMap(asStrings);
    const listed = (field: string): string[] | undefined =>
      layers.some((layer) => field in layer) ? ever(field).flatMap(asStrings) : undefined;
    return {
      package: packageName,
      kind,
      name,
      sourceFolders: (folders.length > 0 ? folders : ['.']).map((source) => resolve(folder, source)),
      exposedModules: kind === 'lib' ? listed('exposed-modules') : [],
      otherModules: listed('other-modules'),
      mainFiles: ever('main').flatMap(asStrings),
      dependencies: ever('dependencies')
        .flatMap((value) => [...asStrings(value), ...Object.keys(asMapping(value))])
        .flatMap((dependency) => dependency.match(/[A-Za-z][\w-]*/g) ?? []),
      flags: [
        ...[always('language').at(-1) ?? 'Haskell2010', ...always('default-extensions')].map(
          (word) => `-X${word}`,
        ),
        ...always('cpp-options'),
      ],
    };
  };

  return [
    ...Object.entries(UNNAMED_SECTIONS).flatMap(([key, kind]) =>
      key in top ? target(kind, packageName, top[key]) : [],
    ),
    ...Object.entries(NAMED_SECTIONS).flatMap(([key, kind]) =>
      Object.entries(asMapping(top[key])).map(([name, section]) => target(kind, name, section)),
    ),
  ];
}

function withBranches(layer: Mapping): Mapping[] {
  const branches = [...asList(layer.when), ...asList(layer.then), ...asList(layer.else)];
  return [layer, ...branches.map(asMapping).flatMap(withBranches)];
}

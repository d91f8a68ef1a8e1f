import { compareText, groupBy, unique } from '../collections';
import { nameInBase } from '../ghc-versions/names';
import type { ImportableModules } from '../ghc/module-info';

/**
 * The modules from which people import the types of base and other core packages, likeliest first. Most of those types
 * are defined in internal `GHC.` modules.
 */
const STANDARD_MODULES = `
  Data.Kind Data.Int Data.Word Data.Char Data.Bool Data.Maybe Data.Either Data.Ord Data.Eq Data.String Data.Ratio
  Data.List.NonEmpty Data.Monoid Data.Semigroup Data.Functor Control.Applicative Control.Monad Data.Foldable
  Data.Traversable Numeric.Natural Data.IORef Data.STRef Control.Monad.ST Control.Exception System.IO System.IO.Error
  System.Exit Control.Concurrent Control.Concurrent.MVar Control.Concurrent.STM Control.Monad.STM Data.Void Data.Proxy
  Data.Typeable Data.Data Data.Dynamic Data.Coerce Data.Type.Equality Data.Bits Data.Ix Data.Array Data.Array.ST
  Data.Array.IO Data.Array.Unboxed Data.Version Text.Show Text.Read Prelude Foreign.Ptr Foreign.ForeignPtr
  Foreign.StablePtr Foreign.Storable Foreign.C.Types Foreign.C.String System.Posix.Types System.Mem.Weak
  System.Mem.StableName Type.Reflection Language.Haskell.TH Language.Haskell.TH.Syntax GHC.Stack GHC.Generics
  GHC.TypeLits GHC.Records GHC.OverloadedLabels GHC.Exts GHC.Conc GHC.Fingerprint`
  .trim()
  .split(/\s+/);

const MAX_SIMILAR = 30;
const MAX_DISTANT = 400;

export function isInternal(module: string): boolean {
  return !STANDARD_MODULES.includes(module) && /^GHC\.|(^|\.)(Internals?|Private|Unsafe)(\.|$)/.test(module);
}

/** The importable modules that may export `name`, defined in `home`, in the order that a person would try them. */
export function candidateModules(name: string, home: string, importable: ImportableModules): string[] {
  const { packages, renames } = importable;
  // Rank renamed modules by their original names, which show what they are related to, then use the new names.
  return rankedModules(name, home, importable.home, [...packages, ...renames.keys()]).flatMap((module) => {
    const aliases = renames.get(module);
    return aliases ? [...aliases, ...packages.filter((one) => one === module)] : module;
  });
}

/**
 * The package modules to try when the likely ones fail, since any module may re-export a name. Those that share their
 * first segment with one of the `seeds` come first. The first seed is the module that defines the name.
 */
export function distantModules(seeds: string[], packages: string[]): string[] {
  const roots = groupBy(packages, (module) => module.split('.')[0]);
  // Smaller families come first, because sharing a rare first segment says more than sharing `Data`.
  const families = unique(seeds.map((module) => roots.get(module.split('.')[0]) ?? []));
  const related = families.sort((left, right) => left.length - right.length).flat();
  const all = unique([...related, ...packages]);
  const isRelatedInternal = (module: string): boolean =>
    isInternal(module) && seeds[0]?.startsWith(`${module}.`) === true;
  return [
    ...all.filter((module) => !isInternal(module)).slice(0, MAX_DISTANT),
    ...all.filter(isRelatedInternal),
  ];
}

function rankedModules(name: string, home: string, projectModules: string[], packages: string[]): string[] {
  if (projectModules.includes(home)) {
    const facades = similarModules(home, projectModules);
    return isInternal(home) ? [...facades, home] : [home, ...facades];
  }
  const plain = nameInBase(home);
  const segments = plain.split('.').filter((segment) => !isInternal(segment));
  // People import `Text.Parsec` rather than `Text.Parsec.Prim`, so shorter prefixes come first. The first segment
  // alone is too general, so it comes after the others.
  const [root = '', ...parents] = segments.map((_, index) => segments.slice(0, index + 1).join('.'));
  const namesakes = STANDARD_MODULES.filter((module) => module.endsWith(`.${name}`));

  const ordered = plain.startsWith('GHC.')
    ? [...namesakes, ...STANDARD_MODULES.filter((module) => module === plain), ...STANDARD_MODULES]
    : [
        ...(plain === 'Data.Semigroup.Internal' ? ['Data.Monoid'] : []),
        ...STANDARD_MODULES.filter((module) => module === plain),
        ...parents,
        root,
        ...similarModules(plain, packages),
        ...STANDARD_MODULES,
      ];
  const importable = new Set(packages);
  const publicModules = ordered.filter((module) => importable.has(module) && !isInternal(module));
  const lastResorts = [plain, home].filter((module) => importable.has(module));
  return unique([...publicModules, ...similarModules(plain, projectModules, 0), ...lastResorts]);
}

/** The public modules whose names have most in common with `home`. */
function similarModules(home: string, modules: string[], leastShared = home.includes('.') ? 1 : 0): string[] {
  const segments = new Set(home.split('.'));
  return modules
    .filter((module) => module !== home && !isInternal(module))
    .map((module) => ({
      module,
      shared: module.split('.').filter((segment) => segments.has(segment)).length,
    }))
    .filter(({ shared }) => shared >= leastShared)
    .sort(
      (a, b) => b.shared - a.shared || a.module.length - b.module.length || compareText(a.module, b.module),
    )
    .slice(0, MAX_SIMILAR)
    .map(({ module }) => module);
}

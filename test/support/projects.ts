import { execaSync } from 'execa';
import { text } from './files';

/** A package that builds under -Wall -Werror only once it has its signatures. */
export const SHOP = {
  'shop.cabal': text(`
    cabal-version: 2.4
    name: shop
    version: 0.1
    common shared
      default-language: Haskell2010
      default-extensions: LambdaCase
      ghc-options: -Wall -Werror
      build-depends: base
    library
      import: shared
      hs-source-dirs: src
      cpp-options: -DCURRENCY='e'
      exposed-modules: Shop, Shop.Item
      other-modules: Paths_shop
      autogen-modules: Paths_shop
      build-depends: containers, tax
    library tax
      import: shared
      hs-source-dirs: tax
      exposed-modules: Tax
    executable till
      import: shared
      hs-source-dirs: app
      main-is: Till.hs
      build-depends: shop
    test-suite spec
      import: shared
      type: exitcode-stdio-1.0
      default-extensions: MultiWayIf
      hs-source-dirs: test
      main-is: Spec.hs
      build-depends: shop
    benchmark speed
      import: shared
      type: exitcode-stdio-1.0
      hs-source-dirs: bench
      main-is: Speed.hs
  `),
  'tax/Tax.hs': 'module Tax where\ntaxed = \\case {True -> False; False -> True}\n',
  'src/Shop/Item.hs':
    '{-# LANGUAGE CPP #-}\nmodule Shop.Item where\nimport Data.Map (singleton)\nprices = singleton True CURRENCY\n',
  'src/Shop.hs':
    'module Shop where\nimport Paths_shop (version)\nimport Shop.Item (prices)\nimport Tax\nstock = prices\nrelease = version\nopen = taxed False\n',
  'app/Till.hs': 'import Shop\nmain = print open\n',
  'test/Spec.hs': "import Shop\nstate = if | open -> 'o' | otherwise -> 'c'\nmain = print state\n",
  'bench/Speed.hs': 'main = putStrLn ""\n',
};

export function stackYaml(rest = '') {
  const version = execaSync('ghc', ['--numeric-version']).stdout;
  return `resolver: ghc-${version}\nsystem-ghc: true\ninstall-ghc: false\n${rest}`;
}

export const LAMBDA_CASE = 'f = \\case {True -> (); False -> ()}\n';
export const F = ['f :: Bool -> ()'];

export function cabalFile(name: string, rest = '') {
  return `cabal-version: 3.0\nname: ${name}\nversion: 0\nlibrary\n  default-language: Haskell2010\n  build-depends: base\n${rest}`;
}

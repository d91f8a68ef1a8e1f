// Generated Haskell for the benchmark.

const range = (length) => Array.from({ length }, (_, index) => index);

/** Of ten kinds of binding, the last needs an import. */
const BINDINGS = [
  (name) => `${name} xs = [(x, length xs) | x <- xs, x > 0]`,
  (name) => `${name} f = foldr (\\x rest -> f x : rest) []`,
  (name) => `${name} Nothing = "none"\n${name} (Just n) = show n`,
  (name) => `${name} path = do\n  text <- readFile path\n  pure (lines text)`,
  (name) => `${name} pairs = Map.toList (Map.fromListWith (++) pairs)`,
  (name) => `${name} a b\n  | a < b = Left a\n  | otherwise = Right (b, a)`,
  (name) => `${name} = go 0\n  where\n    go n [] = n :: Int\n    go n (_ : rest) = go (n + 1) rest`,
  (name) => `${name} actions = mapM_ (>>= print) actions`,
  (name) => `${name} s = words (reverse s) ++ [s]`,
  (name) => `${name} x = newIORef [x]`,
];

export function module(name, bindings, imports = []) {
  return [
    `module ${name} where\n`,
    'import Data.IORef (newIORef)',
    'import qualified Data.Map as Map',
    ...imports.map((imported) => `import ${imported} ()`),
    ...range(bindings).map((index) => `\n${BINDINGS[index % BINDINGS.length](`f${index}`)}`),
    '',
  ].join('\n');
}

/** Each module imports the one before it and one far back, so the package is as deep as it is large. */
export function packageOf(modules, bindings) {
  return Object.fromEntries(
    range(modules).map((index) => {
      const imports =
        index === 0 ? [] : [...new Set([index - 1, index >> 1])].filter((other) => other < index);
      return [
        `M${index}.hs`,
        module(
          `M${index}`,
          bindings,
          imports.map((other) => `M${other}`),
        ),
      ];
    }),
  );
}

/** With `rejected`, one signature would name a deprecated type. */
export function withRejection(bindings, rejected) {
  return {
    'Old.hs': 'module Old where\ndata Old\n{-# DEPRECATED Old "" #-}\nold :: Old\nold = undefined\n',
    'M.hs':
      module('M', bindings - 1).replace('import', 'import Old\nimport') +
      (rejected ? 'last_ = old\n' : 'last_ = old `seq` ()\n'),
  };
}

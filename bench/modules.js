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

/** Ten lines of monadic code, as in an interpreter or a linter, which calls an earlier step. */
function step(name, earlier, isSigned) {
  return `
${isSigned ? `${name} :: Int -> [String] -> StateT (Map.Map String Int) (ExceptT String IO) Int\n` : ''}${name} depth names = do
  known <- gets (Map.keys . Map.filter (> depth))
  sizes <- forM (zip [1 ..] names) $ \\(index, key) -> do
    modify (Map.insertWith (+) key index)
    maybe (throwError ("unknown: " ++ key)) (pure . (+ length key)) =<< gets (Map.lookup key)
  when (null known && depth > 3) $ liftIO (mapM_ print (zip names sizes))
  rest <- ${earlier} (depth + sum sizes) (known ++ map show sizes)
  pure (if rest > depth then rest - 1 else foldr max 0 sizes)`;
}

/** Signed steps, but for those that `isMissing` picks by their index. */
export function signedModule(name, lines, isMissing, { imports = [], hasSplice = false } = {}) {
  return [
    ...(hasSplice ? ['{-# LANGUAGE TemplateHaskell #-}'] : []),
    `module ${name} where\n`,
    'import Control.Monad (forM, when)',
    'import Control.Monad.Except (ExceptT, throwError)',
    'import Control.Monad.State (StateT, gets, liftIO, modify)',
    'import qualified Data.Map as Map',
    ...imports.map((imported) => `import ${imported} ()`),
    '\nstart :: Int -> [String] -> StateT (Map.Map String Int) (ExceptT String IO) Int\nstart depth _ = pure depth',
    ...range(lines / 10).map((index) =>
      step(`s${index}`, index === 0 ? 'start' : `s${index - 1}`, !isMissing(index)),
    ),
    hasSplice ? '\nreturn []\n' : '',
  ].join('\n');
}

/** Each module imports the one before it and one far back, so the package is as deep as it is large. */
export function packageOf(modules, moduleOf) {
  return Object.fromEntries(
    range(modules).map((index) => {
      const imports =
        index === 0 ? [] : [...new Set([index - 1, index >> 1])].filter((other) => other < index);
      return [
        `M${index}.hs`,
        moduleOf(
          `M${index}`,
          imports.map((other) => `M${other}`),
        ),
      ];
    }),
  );
}

/** `Top` imports a module whose splice calls the project's own code, and through it all the others but `Apart`. */
export function projectWithSplices(modules) {
  const signed = (name, imports) => signedModule(name, 100, () => false, { imports });
  const pragma = '{-# LANGUAGE TemplateHaskell #-}';
  return {
    ...packageOf(modules, signed),
    'Quotes.hs': `${pragma}\nmodule Quotes where\nimport Language.Haskell.TH\nimport M${modules - 1} ()\nanswer :: Q Exp\nanswer = [|42|]\n`,
    'Spliced.hs': `${pragma}\nmodule Spliced where\nimport Quotes\nvalue :: Int\nvalue = $answer\n`,
    'Top.hs': signed('Top', ['Spliced']),
    'Apart.hs': signed('Apart', []),
  };
}

/** A program in which each function is used at one type, so that all its constrained ones can be narrowed. */
export function program(functions) {
  const names = range(functions).map((index) => `f${index}`);
  return [
    ...names.map(
      (name, index) => `${name} (a, b) = abs (a - b) + ${index % 10 === 0 ? '1' : `f${index - 1} (b, a)`}`,
    ),
    `main = print [${names.map((name) => `${name} (length "a", 2)`).join(', ')}]\n`,
  ].join('\n');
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

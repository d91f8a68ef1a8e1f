module Tally (main) where

import Data.IORef (modifyIORef, newIORef, readIORef)
import qualified Data.Map as Map

-- | How often each item occurs.
tally items = Map.fromListWith (+) [(item, 1 :: Int) | item <- items]

newTotal = newIORef (0 :: Int)

report total (word, count) = do
  modifyIORef total (+ count)
  putStrLn (word ++ ": " ++ show count)

main = do
  total <- newTotal
  mapM_ (report total) (Map.toList (tally (words "to be or not to be")))
  print =<< readIORef total

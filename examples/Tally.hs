module Main (main) where

import Data.IORef (modifyIORef, newIORef, readIORef)
import qualified Data.Map as Map

type Item = String
type Tally = Map.Map Item Int

count :: Item -> Tally -> Tally
count item = Map.insertWith (+) item 1

countTwice item = count item . count item

newTally = newIORef (count "be" Map.empty)

percent part whole = 100 * part `div` whole

main = do
  tally <- newTally
  modifyIORef tally (countTwice "to")
  counts <- readIORef tally
  print (fmap (`percent` sum counts) counts)

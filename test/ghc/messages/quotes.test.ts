import { expect, test } from 'vitest';
import { withUnicodeQuotes } from '../../../src/ghc/messages/quotes';
import { addsig } from '../../support/cli';
import { tree } from '../../support/files';

test.each([
  ["* Couldn't match `Int' with `Maybe a'", "• Couldn't match ‘Int’ with ‘Maybe a’"],
  ["* Found type wildcard `_' standing for `a' -> b'", "• Found type wildcard ‘_’ standing for ‘a' -> b’"],
  ["* Found type wildcard `_' standing for b -> a'", "• Found type wildcard ‘_’ standing for ‘b -> a'’"],
  ["  Where: a', `b' are rigid type variables", "  Where: ‘a'’, ‘b’ are rigid type variables"],
  ["Not in scope: type constructor or class T'", "Not in scope: type constructor or class ‘T'’"],
  ["In the expression: x `div` y'", "In the expression: x `div` y'"],
])('rewrites %s', (ascii, unicode) => expect(withUnicodeQuotes(ascii)).toBe(unicode));

test('a GHCi in the C locale gives the same results', async () => {
  const folder = tree({
    'c-ghci': '#!/bin/sh\nLC_ALL=C exec ghci "$@"\n',
    'M.hs': `module M where
import Data.IORef (newIORef)
limit = 10
start x = go where go = newIORef x
stale :: Gone -> Int
stale = length . words
`,
  });
  const run = async (...flags: string[]) =>
    (await addsig(folder, ['--update', '--local', ...flags, 'M.hs'])).stdout;
  const expected = await run();
  expect(expected).toContain('go :: IO (IORef a)');
  expect(await run('--ghci-command', `${folder}/c-ghci`)).toBe(expected);
});

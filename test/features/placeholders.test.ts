import { expect, test } from 'vitest';
import { sign } from '../support/core';
import { text } from '../support/files';

const signedIn = async (module: string, setting = {}) =>
  (await sign(text(module), { skipsPlaceholders: true, ...setting })).signatures.map(({ name }) => name);

test('a result that nothing determines is unfinished, whatever the body is called', async () => {
  const module = `
    module M where
    todo = error "todo"
    shorten n s = todo
    brief = [shorten 5 "hi"]
    size = length brief
    none = Nothing
  `;
  expect(await signedIn(module)).toEqual(['size', 'none']);
});

test('a function that lacks clauses is unfinished, and so is what gets an open result from it', async () => {
  const module = `
    module M where
    lexer [] = []
    tokens s = lexer (words s)
    x <+> True = x
    sign n | n > 0 = "plus"
    whole [] = True
    whole (_ : _) = False
    inner x = case x of True -> ()
    outer xs = go xs && done where
      go [] = True
      done = True
  `;
  expect(await signedIn(module, { options: { local: true } })).toEqual(['whole', 'inner', 'outer', 'done']);
});

test.each(['f [] = ()', 'f x | x = ()', 'x `f` True = ()'])(
  '%s is unfinished unless it was signed',
  async (code) => {
    const module = `\nmodule M where\n${code}\n`;
    expect(await signedIn(module)).toEqual([]);
    expect(await signedIn(module, { signedBefore: ['f'] })).toEqual(['f']);
  },
);

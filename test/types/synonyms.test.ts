import { expect, test } from 'vitest';
import { chainOperators, type Fixity, nestOperators } from '../../src/types/fixity';
import { layOutSignature } from '../../src/types/layout';
import { parseType } from '../../src/types/parse';
import { ASCII, printType } from '../../src/types/print';
import {
  expandSynonym,
  matchSynonym,
  parseDefinition,
  type SynonymDefinition,
} from '../../src/types/synonyms';
import { named, type Type } from '../../src/types/type';
import { fc } from '../support/property';

const OPERATORS = [':+', ':*', ':>'];
const fixity = fc.record<Fixity>({
  side: fc.constantFrom('l', 'r', ''),
  precedence: fc.integer({ min: 3, max: 5 }),
});
const { tree } = fc.letrec<{ tree: Type }>((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom('A', 'b', 'f x', '[B]', 'a -> C').map(parseType),
    fc
      .tuple(tie('tree'), fc.constantFrom(...OPERATORS), tie('tree'))
      .map(([left, operator, right]): Type => ({ kind: 'infix', parts: [left, named(operator), right] })),
  ),
}));

test('dropping parentheses changes no type, whatever the fixities', () => {
  fc.assert(
    fc.property(tree, fc.tuple(fixity, fixity, fixity), (type, fixities) => {
      const fixityOf = (operator: Type) =>
        fixities[OPERATORS.indexOf(operator.kind === 'name' ? operator.base : '')];
      const written = printType(chainOperators(type, fixityOf));
      expect(nestOperators(parseType(written), fixityOf)).toEqual(type);
    }),
  );
});

test('parentheses stay around an operator of unknown fixity', () => {
  expect(printType(chainOperators(parseType('A :+ (B :+ C)'), () => undefined))).toBe('A :+ (B :+ C)');
});

test('a long chain wraps ahead of its operators', () => {
  const style = { symbols: ASCII, arrows: 'trailing', hanging: false, indent: 2 } as const;
  expect(layOutSignature('api', parseType('Users :<|> Orders :<|> Stock'), style, 20)).toEqual([
    'api ::',
    '  Users :<|> Orders',
    '    :<|> Stock',
  ]);
});

test('a synonym fits its own expansion, with the arguments that it was given', () => {
  const synonym = fc.constantFrom(
    'P = Parsec String ()',
    'Pair a b = (b, [a], a)',
    'Job m a = a -> m (Maybe a)',
    'f ~> g = forall x. f x -> g x',
    'Nested (a :: Type) = a :+ Maybe a',
  );
  const argument = fc.constantFrom('Int', 'x', 'Either e', 'Map x [b]').map(parseType);
  fc.assert(
    fc.property(synonym, fc.array(argument, { minLength: 2, maxLength: 2 }), (equation, given) => {
      const definition = parseDefinition(equation) as SynonymDefinition;
      const args = given.slice(0, definition.parameters.length || 1);
      const found = matchSynonym(definition, { type: expandSynonym(definition, args) as Type, path: '' });
      expect(found?.args.map(({ type }) => type)).toEqual(args);
    }),
  );
});

test('a synonym with a forall does not fit where its variable would escape', () => {
  const synonym = parseDefinition('Poly a = forall x. x -> a') as SynonymDefinition;
  expect(matchSynonym(synonym, { type: parseType('forall y. y -> [y]'), path: '' })).toBeUndefined();
});

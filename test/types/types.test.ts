import { describe, expect, test } from 'vitest';
import { layOutSignature } from '../../src/types/layout';
import { parseType } from '../../src/types/parse';
import { ASCII, printType } from '../../src/types/print';
import { named, type Type, variablesOf } from '../../src/types/type';
import { conventionalVariables } from '../../src/types/variables';
import { fc } from '../support/property';

const variableName = fc.constantFrom('a', 'b1', "t'", 'm', 'größe');
const operator = fc.constantFrom(
  named(':+:'),
  named('~'),
  named('+', 'GHC.TypeNats'),
  { ...named(':'), promoted: true },
  named('Either'),
);
const head = fc.oneof(
  variableName.map((name): Type => ({ kind: 'variable', name })),
  fc.constantFrom<Type>(named('Int'), named('Map', 'Data.Map'), named('Int#'), named(':~:'), {
    ...named('Just'),
    promoted: true,
  }),
  fc.constantFrom('3', '"a -> \\"b\\""', '(,)', '(->)').map((text): Type => ({ kind: 'literal', text })),
);
const { type: anyType } = fc.letrec<{ type: Type }>((tie) => {
  const some = (minLength: number) => fc.array(tie('type'), { minLength, maxLength: 3 });
  const constraint = fc.tuple(head, some(1)).map(([h, args]): Type => ({ kind: 'apply', head: h, args }));
  return {
    type: fc.oneof(
      { maxDepth: 4 },
      head,
      constraint,
      fc.tuple(tie('type'), tie('type')).map(([from, to]): Type => ({ kind: 'function', from, to })),
      fc.tuple(tie('type'), operator, tie('type')).map((parts): Type => ({ kind: 'infix', parts })),
      fc
        .tuple(fc.array(constraint, { maxLength: 2 }), tie('type'))
        .map(([constraints, body]): Type => ({ kind: 'context', constraints, body })),
      fc.tuple(variableName, fc.boolean(), tie('type')).map(([name, inferred, body]): Type => ({
        kind: 'forall',
        binders: [{ name, inferred }],
        visible: false,
        body,
      })),
      fc
        .tuple(fc.constantFrom('(', "'(", '[', "'[", '(#'), some(2))
        .map(([opening, items]): Type => ({ kind: 'brackets', opening, separator: ',', items })),
      fc
        .tuple(tie('type'), tie('type'))
        .map(([type, annotation]): Type => ({ kind: 'annotated', type, annotation })),
    ),
  };
});

describe('printing and parsing', () => {
  test('a printed type parses to the same type', () => {
    fc.assert(fc.property(anyType, (type) => void expect(parseType(printType(type))).toEqual(type)));
  });

  test.each([
    'forall {k} (f :: k -> k) {a :: k}. f a -> [f a]',
    '(?depth :: Int, a ~ b) => a %1 -> (# a | () #)',
    "Vec (n GHC.TypeNats.* 2) '[ 'A, 'B] -> Proxy 'x'",
    'forall k -> Proxy @k a',
    '() => Show a => [] a',
  ])('%s comes back as it was', (text) => {
    expect(printType(parseType(text))).toBe(text);
  });

  test.each([
    ['ghc-prim-0.7.0:GHC.Types.Int', 'GHC.Types.Int'],
    ['∀ a. Eq a ⇒ a → ((a))', 'forall a. Eq a => a -> a'],
    ['Proxy * -> *', 'Proxy Data.Kind.Type -> Data.Kind.Type'],
  ])('%s is read as %s', (text, printed) => {
    expect(printType(parseType(text))).toBe(printed);
  });

  test.each(['', 'a ->', '(a, b', 'a ... )'])('%j is refused', (text) => {
    expect(() => parseType(text)).toThrow(/unexpected/);
  });
});

test('wrapping changes no type, and indents every line but the first', () => {
  const style = fc.record({
    symbols: fc.constant(ASCII),
    arrows: fc.constantFrom('leading', 'trailing'),
    hanging: fc.boolean(),
    indent: fc.integer({ min: 2, max: 4 }),
  });
  fc.assert(
    fc.property(anyType, style, fc.integer({ min: 1, max: 100 }), (type, chosen, width) => {
      const lines = layOutSignature('f', type, chosen, width);
      expect(parseType(lines.join('\n').replace(/^f\s+::/, ''))).toEqual(type);
      expect(lines.slice(1).filter((line) => !line.startsWith(' '))).toEqual([]);
    }),
  );
});

test('renaming keeps variables apart, and off the reserved names', () => {
  fc.assert(
    fc.property(anyType, (type) => {
      const renamed = variablesOf(conventionalVariables(type, { fixed: new Map(), reserved: ['a', 'm'] }));
      expect(renamed).toHaveLength(variablesOf(type).length);
      expect(renamed.filter((name) => !/^[b-ln-z]$|^größe$/.test(name))).toEqual([]);
    }),
  );
});

test("a variable may have the name of one of JavaScript's own properties", () => {
  expect(printType(parseType('constructor -> toString'))).toBe('constructor -> toString');
});

test.for([
  ['w Int Bool', 'f Int Bool'],
  ['MonadTrans w => w IO ()', 'MonadTrans t => t IO ()'],
  ['Comonad w1 => w1 Int', 'Comonad w => w Int'],
])("the name of a wildcard's variable says nothing: %s", ([inferred, written]) => {
  expect(printType(conventionalVariables(parseType(inferred)))).toBe(written);
});

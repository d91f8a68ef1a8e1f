import { expect, test } from 'vitest';
import { align } from '../../src/features/update/solver/align';
import { agreedValues } from '../../src/features/uses/agree';
import { argumentsOf, splitSignature } from '../../src/edits/signature-parts';
import { revise } from '../../src/edits/revise';
import { applyEdits } from '../../src/syntax/edits';
import { SourceModule } from '../../src/syntax/module';
import { match, substitute, WILDCARD } from '../../src/types/match';
import { functionOf } from '../../src/types/function-type';
import { parseType } from '../../src/types/parse';
import { ASCII, printType } from '../../src/types/print';
import type { Type } from '../../src/types/type';
import { fc } from '../support/property';

function typesOver(...leaves: string[]) {
  const { text } = fc.letrec<{ text: string }>((tie) => ({
    text: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(...leaves),
      tie('text').map((item) => `[${item}]`),
      tie('text').map((item) => `(Maybe ${item})`),
      fc.tuple(tie('text'), tie('text')).map(([one, other]) => `(${one}, ${other})`),
      fc.tuple(tie('text'), tie('text')).map(([one, other]) => `(${one} -> ${other})`),
    ),
  }));
  return text.map(parseType);
}

const ground = typesOver('Int', 'Bool');
const open = typesOver('Int', 'a', 'b', '(t a)');
const values = fc
  .tuple(ground, typesOver('Int', 'x'), fc.constantFrom('[]', 'Maybe', '(,) Int', '(->) x').map(parseType))
  .map(([a, b, t]) => new Map(Object.entries({ a, b, t })));
const asItIs = (type: Type) => type;

test('matching undoes substitution', () =>
  fc.assert(
    fc.property(open, values, (pattern, given) => {
      const type = substitute(pattern, given);
      expect(printType(substitute(pattern, match(pattern, type)!))).toBe(printType(type));
    }),
  ));

test('each use is an instance of the type that the uses agree on', () =>
  fc.assert(
    fc.property(open, fc.array(values, { minLength: 1, maxLength: 3 }), (body, uses) => {
      const type: Type = { kind: 'context', constraints: ['C a', 'C t'].map(parseType), body };
      const narrowed = substitute(
        body,
        agreedValues(type, uses, 'any', { normalise: asItIs, keepsInstances: () => true }),
      );
      for (const use of uses) expect(match(narrowed, substitute(body, use))).toBeDefined();
    }),
  ));

test('an argument that is added to a function costs the signature nothing else', () =>
  fc.assert(
    fc.property(fc.array(ground, { maxLength: 4 }), ground, fc.nat(), (args, added, place) => {
      const old = { constraints: [], arguments: args, result: parseType('Result') };
      const inferred = functionOf({ ...old, arguments: args.toSpliced(place % (args.length + 1), 0, added) });
      const [best] = align(old, inferred, { normalise: asItIs, resembles: () => false });
      expect(best?.arguments.filter((one) => one !== WILDCARD)).toEqual(args);
      expect(best?.result).toBe(old.result);
    }),
    { numRuns: 100 },
  ));

const LAYOUTS: ((links: string[]) => string)[] = [
  (links) => `f :: ${links.map((link) => `{- | ${link} -} ${link}`).join(' -> ')}`,
  (links) => `f ::\n${links.map((link) => `  -- | ${link}\n  ${link}`).join(' ->\n')}`,
  (links) => `f :: ${links.map((link) => `${link} -- ^ ${link}`).join('\n  -> ')}`,
  (links) =>
    `f ::\n${links.map((link, at) => `  ${link}${at < links.length - 1 ? ' ->' : ''} -- ^ ${link}`).join('\n')}`,
];

test('however arguments are dropped and moved, the layout stays and each keeps its comment', () =>
  fc.assert(
    fc.property(
      fc.constantFrom(...LAYOUTS),
      fc.shuffledSubarray([0, 1, 2], { minLength: 1 }),
      (layOut, sources) => {
        const links = ['A', 'B', 'C'];
        const module = new SourceModule('M.hs', `${layOut([...links, 'R'])}\nf = f\n`);
        const signature = module.declarations[0]!.node!;
        expect(argumentsOf(splitSignature(module, signature))).toHaveLength(3);
        const wanted = [...sources.map((source) => links[source]!), 'R'];
        const edit = revise(module, signature, parseType(wanted.join(' -> ')), ASCII, sources);
        expect(applyEdits(module.text, [edit])).toBe(`${layOut(wanted)}\nf = f\n`);
      },
    ),
  ));

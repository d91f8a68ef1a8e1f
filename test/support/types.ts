import { parseType } from '../../src/types/parse';
import { fc } from './property';

const FORMS = ['[#]', 'Maybe #', 'm #', '# -> #', '(#, #)', '(#, #, #)', 'Either # #', '# :+: #'];

const { source } = fc.letrec<{ source: string }>((tie) => ({
  source: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('Int', 'Bool', '()', 'a', 'b'),
    fc
      .tuple(fc.constantFrom(...FORMS), fc.tuple(tie('source'), tie('source'), tie('source')))
      .map(([form, parts]) => parts.reduce((filled, part) => filled.replace('#', `(${part})`), form)),
  ),
}));

/** A type without quantifiers or constraints. Its variables are `a`, `b` and `m`. */
export const simpleType = source.map(parseType);

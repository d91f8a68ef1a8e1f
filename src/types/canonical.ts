import { unique } from '../collections';
import { printUnqualified } from './match';
import { bodyOf, constraintsOf } from './tidy';
import { renameVariables, type Type, variablesOf } from './type';

/**
 * A text for comparing two types that GHC printed. It ignores the names of variables, the order of constraints, and the
 * difference between `String` and `[Char]`. By default it ignores the qualifiers too, which depend on the imports.
 */
export function canonicalText(type: Type, print: (type: Type) => string = printUnqualified): string {
  const [constraints, body] = [constraintsOf(type), bodyOf(type)];
  const variables = unique([body, ...constraints].flatMap(variablesOf));
  const numbered = new Map(variables.map((name, index) => [name, `t${index}`]));
  const spell = (part: Type): string =>
    print(renameVariables(part, numbered)).replace(/\bString\b/g, '[Char]');
  return [...constraints.map(spell).sort(), spell(body)].join(' => ');
}

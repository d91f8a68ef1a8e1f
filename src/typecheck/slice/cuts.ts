import { groupBy } from '../../collections';
import type { Declaration } from '../../syntax/declarations';
import type { TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import { rangeOf } from '../../syntax/parse';
import { methodClausesOf, replaceCode, selfDefinition, stubDefinition } from '../stubs';
import { endsItsLine, type SliceContents } from './contents';

/**
 * The edits that reduce a module to a slice. A declaration that is not kept is removed, or replaced by a stub
 * if its signature is kept. Instances keep their heads.
 */
export function cutsFor(
  module: SourceModule,
  { kept, keepsNames }: SliceContents,
): Map<Declaration, TextEdit[]> {
  const isStillDefined = (name: string): boolean =>
    module.signaturesOf(name).some((signature) => kept.has(signature)) ||
    (name === 'main' && module.name === 'Main');

  const cut = (declaration: Declaration): TextEdit[] => {
    const { kind, node, names } = declaration;
    if (kind === 'header') {
      const exports = keepsNames ? null : node?.childForFieldName('exports');
      return exports ? [replaceCode(module, rangeOf(exports), ' ')] : [];
    }
    if (kind === 'import') return [];
    if (kind === 'instance') return withoutMethodBodies(module, declaration);
    const defined = names.filter((name) => module.clausesOf(name)[0] === declaration && isStillDefined(name));
    const text = defined.map((name) => selfDefinition(module, name)).join('; ');
    return [replaceCode(module, declaration, text)];
  };

  const cuts = module.declarations.flatMap((declaration): [Declaration, TextEdit[]][] => {
    const edits = kept.has(declaration) && declaration.kind !== 'header' ? [] : cut(declaration);
    return edits.length > 0 ? [[declaration, edits]] : [];
  });
  return new Map(cuts);
}

function withoutMethodBodies(module: SourceModule, instance: Declaration): TextEdit[] {
  const clauses = methodClausesOf(module, instance);
  if (clauses.some((clause) => clause.names.length !== 1 || !endsItsLine(module, clause))) return [];
  return [...groupBy(clauses, ({ names }) => names[0]).values()].flatMap((group) =>
    group.map((clause, index) =>
      index === 0 ? stubDefinition(module, clause, clause.names) : replaceCode(module, clause),
    ),
  );
}

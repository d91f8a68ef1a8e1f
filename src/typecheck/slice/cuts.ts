import { groupBy } from '../../collections';
import { marginAt } from '../../edits/lines';
import type { Declaration } from '../../syntax/declarations';
import { insertion, type TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import { rangeOf } from '../../syntax/parse';
import { namesOf, prefixForm } from '../../types/type';
import { methodClausesOf, replaceCode, selfDefinition, stubDefinition } from '../stubs';
import { endsItsLine, type SliceContents } from './contents';
import { standInFor, writtenPart } from './stand-ins';

/**
 * The edits that reduce a module to a slice. A declaration that is not kept is removed, or replaced by a stub
 * if its signature is kept. Instances keep their heads.
 */
export function cutsFor(
  module: SourceModule,
  { kept, keepsNames, typed }: SliceContents,
): Map<Declaration, TextEdit[]> {
  const isStillDefined = (name: string): boolean =>
    typed.has(name) ||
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
    const signatures = defined.flatMap((name) => {
      const type = typed.get(name);
      return type ? standInFor(module, name, type) : [];
    });
    const text = [...signatures, ...defined.map((name) => selfDefinition(module, name))].join('; ');
    return [replaceCode(module, declaration, text)];
  };

  const cuts = module.declarations.flatMap((declaration): [Declaration, TextEdit[]][] => {
    const edits = kept.has(declaration) && declaration.kind !== 'header' ? [] : cut(declaration);
    return edits.length > 0 ? [[declaration, edits]] : [];
  });
  return new Map(cuts);
}

/**
 * The imports that the known types need, each with the bindings that need it. GHC prints a name that is not in scope
 * with its defining module, so that module is imported qualified.
 */
export function importsFor(module: SourceModule, typed: SliceContents['typed']): Map<TextEdit, string[]> {
  const inScope = new Set([module.name, ...module.imports.map(({ qualifier }) => qualifier)]);
  const needs = [...typed].flatMap(([binding, type]) =>
    namesOf(writtenPart(type)).flatMap(({ qualifier, base }) =>
      qualifier === undefined || inScope.has(qualifier)
        ? []
        : { binding, entry: `import qualified ${qualifier} (${prefixForm(base)})` },
    ),
  );
  const offset =
    (module.imports.find(({ start }) => !module.isConditional(start)) ?? module.bodyStart)?.start ?? 0;
  return new Map(
    [...groupBy(needs, ({ entry }) => entry)].map(([entry, users]) => [
      insertion(offset, `${entry}\n${marginAt(module, offset)}`),
      users.map(({ binding }) => binding),
    ]),
  );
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

import type { Declaration } from './declarations';
import type { Range } from './edits';
import type { SourceModule } from './module';
import { bareName, definedNames, isBinding, signedNameNodes } from './names';
import { type Node, rangeOf, trimmed } from './syntax';

/** One name bound by a `where` or `let`, from its first clause to its last. */
export interface LocalBinding extends Range {
  name: string;
  /** The `signature` node, if it has one. */
  signature?: Node;
  /** The local binding that it stands in. */
  parent?: LocalBinding;
  depth: number;
  /** Whether its group is written with braces and semicolons. */
  explicitBraces: boolean;
  declaration: Declaration;
}

/** The local bindings of a declaration, outer ones first. Quotes are code for elsewhere, and are left out. */
export function readLocals(module: SourceModule, declaration: Declaration): LocalBinding[] {
  const groups = declaration.node?.descendantsOfType('local_binds') ?? [];
  const quotes =
    groups.length > 0 ? (declaration.node?.descendantsOfType(['quote', 'typed_quote']) ?? []) : [];
  const locals: LocalBinding[] = [];
  for (const group of groups) {
    const surrounds = ({ start, end }: Range): boolean => start < group.startIndex && group.startIndex < end;
    if (quotes.map(rangeOf).some(surrounds)) continue;
    const parent = locals.findLast(surrounds);
    const members = group.namedChildren;
    const explicitBraces = module.code[group.startIndex] === '{';
    const byName = new Map<string, LocalBinding>();
    for (const clause of members.filter(isBinding)) {
      const { start, end } = trimmed(module.code, rangeOf(clause));
      for (const name of definedNames(clause)) {
        const depth = (parent?.depth ?? 0) + 1;
        byName.set(name, {
          name,
          start,
          parent,
          depth,
          explicitBraces,
          declaration,
          ...byName.get(name),
          end,
        });
      }
    }
    for (const signature of members.filter(({ type }) => type === 'signature')) {
      for (const subject of signedNameNodes(signature)) {
        const local = byName.get(bareName(subject.text));
        if (local) local.signature = signature;
      }
    }
    locals.push(...byName.values());
  }
  return locals;
}

import { unique } from '../collections';
import type { Declaration } from './declarations';
import { contains, type Range } from './edits';
import type { SourceModule } from './module';
import { bareName, definedNames, isBinding, signedNameNodes } from './names';
import { type Node, rangeOf, trimmed } from './parse';
import { branchesAround } from './preprocessor';

/** One name bound by a `where`, a `let`, an instance or a class, from its first clause to its last. */
export interface LocalBinding extends Range {
  name: string;
  /** Its first clause. */
  node: Node;
  /** The `signature` node, if it has one. */
  signature?: Node;
  /** The enclosing local binding or method. */
  parent?: LocalBinding;
  /** How deeply it is nested: 0 for a method, 1 for an outermost `where` or `let` binding, and so on. */
  depth: number;
  /** Whether its group is written with braces and semicolons. */
  explicitBraces: boolean;
  declaration: Declaration;
}

/**
 * The local bindings of a declaration, outer ones first. Those inside Template Haskell quotes are left out, because
 * they are compiled where the quote is spliced.
 */
export function readLocals(module: SourceModule, declaration: Declaration): LocalBinding[] {
  const groups = declaration.node?.descendantsOfType('local_binds') ?? [];
  if (groups.length === 0) return [];
  const quotes = declaration.node?.descendantsOfType(['quote', 'typed_quote']) ?? [];
  const methods = readMethods(module, declaration);
  const locals: LocalBinding[] = [];
  for (const group of groups) {
    const surrounds = ({ start, end }: Range): boolean => start < group.startIndex && group.startIndex < end;
    if (quotes.map(rangeOf).some(surrounds)) continue;
    const parent = locals.findLast(surrounds) ?? methods.find(surrounds);
    locals.push(...readGroup(module, group, { declaration, parent, depth: (parent?.depth ?? 0) + 1 }));
  }
  return locals;
}

/** The methods that an instance or a class defines. */
export function readMethods(module: SourceModule, declaration: Declaration): LocalBinding[] {
  const group = declaration.node?.childForFieldName('declarations');
  return group ? readGroup(module, group, { declaration, depth: 0 }) : [];
}

/** The type variables that the head of an instance or class brings into scope. */
export function instanceVariables({ node }: Declaration): string[] {
  const bodyStart = node?.childForFieldName('declarations')?.startIndex ?? Infinity;
  const head = node?.namedChildren.filter(({ startIndex }) => startIndex < bodyStart) ?? [];
  return unique(head.flatMap((part) => part.descendantsOfType('variable')).map(({ text }) => text));
}

function readGroup(
  module: SourceModule,
  group: Node,
  context: Pick<LocalBinding, 'declaration' | 'parent' | 'depth'>,
): LocalBinding[] {
  const members = group.namedChildren;
  const explicitBraces = module.code[group.startIndex] === '{';
  const bindings: LocalBinding[] = [];
  const earlierBinding = (name: string, offset: number): LocalBinding | undefined =>
    bindings.findLast((one) => one.name === name && !areAlternatives(module, one.start, offset));
  for (const node of members.filter(isBinding)) {
    const { start, end } = trimmed(module.code, rangeOf(node));
    for (const name of definedNames(node)) {
      const earlier = earlierBinding(name, start);
      if (earlier) earlier.end = end;
      else bindings.push({ ...context, name, node, start, end, explicitBraces });
    }
  }
  for (const signature of members.filter(({ type }) => type === 'signature')) {
    const names = signedNameNodes(signature).map(({ text }) => bareName(text));
    for (const binding of bindings.filter(({ name }) => names.includes(name))) {
      if (!areAlternatives(module, binding.start, signature.startIndex)) binding.signature = signature;
    }
  }
  return bindings;
}

/** Whether two places are in different branches of one preprocessor conditional. */
function areAlternatives(module: SourceModule, one: number, other: number): boolean {
  return branchesAround(module.branches, one).some(
    (branch) => contains(branch.conditional, other) && !contains(branch, other),
  );
}

/** The innermost `where` or `let` block around an offset. */
export function localGroupAt({ node }: Declaration, offset: number): Node | undefined {
  let group = node?.descendantForIndex(offset) ?? null;
  while (group && group.type !== 'local_binds') group = group.parent;
  return group ?? undefined;
}

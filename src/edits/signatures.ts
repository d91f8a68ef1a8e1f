import type { Declaration } from '../syntax/declarations';
import { contains, type TextEdit } from '../syntax/edits';
import { dependsOnColumn } from '../syntax/layout';
import type { LocalBinding } from '../syntax/locals';
import type { SourceModule } from '../syntax/module';
import { definedNames, isBinding } from '../syntax/names';
import type { Node } from '../syntax/node';
import { rangeOf, trimmed } from '../syntax/parse';
import { branchesAround } from '../syntax/preprocessor';
import { insertItemBefore, opensWithBrace } from './lines';

/** Where a new signature goes. */
export interface Slot {
  offset: number;
  insert(lines: string[]): TextEdit;
}

export function topLevelSlot(module: SourceModule, clause: Declaration): Slot {
  const explicitBraces = opensWithBrace(module, module.bodyStart?.start ?? 0);
  const offset = aboveOwnPragmas(module, clause);
  if (clause.node && !explicitBraces && wouldShiftBlock(module, offset)) {
    return slotAbove(module, clause.node, offset);
  }
  const hoisted = aboveSharedConditional(module, clause);
  return {
    offset,
    insert(lines) {
      const edit = insertItemBefore(module, offset, lines, explicitBraces);
      return hoisted === undefined ? edit : { ...edit, start: hoisted, end: hoisted };
    },
  };
}

export function localSlot(module: SourceModule, { start, node, explicitBraces }: LocalBinding): Slot {
  if (!explicitBraces && wouldShiftBlock(module, start)) return slotAbove(module, node, start);
  return { offset: start, insert: (lines) => insertItemBefore(module, start, lines, explicitBraces) };
}

/** Whether a binding comes after a `;`, and opens a block that a signature between the two would move. */
function wouldShiftBlock(module: SourceModule, offset: number): boolean {
  const before = module.code.slice(module.lines.startAround(offset), offset);
  return /\S\s*;\s*$/.test(before) && dependsOnColumn(module, offset, 1);
}

/** Above the first item of the binding's line, unless that would part the clauses of a function. */
function slotAbove(module: SourceModule, binding: Node, own: number): Slot {
  const lineStart = module.lines.startAround(own);
  let first = binding;
  for (let item; (item = first.previousNamedSibling) && item.startIndex >= lineStart;) first = item;
  const previous = first.previousNamedSibling;
  const wouldSplit =
    previous !== null &&
    (trimmed(module.code, rangeOf(previous)).end > lineStart ||
      (isBinding(previous) && isBinding(first) && definedNames(previous)[0] === definedNames(first)[0]));
  const offset = wouldSplit ? own : first.startIndex;
  return { offset, insert: (lines) => insertItemBefore(module, offset, lines, false) };
}

/** Documentation attaches to what follows it, so a signature goes above `{-# INLINE f #-}` but never above a comment. */
function aboveOwnPragmas(module: SourceModule, clause: Declaration): number {
  const previous = module.neighbour(clause.start, -1);
  const isOwnPragma =
    previous?.kind === 'pragma' &&
    previous.names.some((name) => clause.names.includes(name)) &&
    module.text.slice(previous.end, clause.start).replace(/^>/gm, '').trim() === '';
  return isOwnPragma ? aboveOwnPragmas(module, previous) : clause.start;
}

/** Where only the first clauses are conditional, the signature must hold in every configuration. */
function aboveSharedConditional(module: SourceModule, clause: Declaration): number | undefined {
  return branchesAround(module.branches, clause.start).find(({ conditional }) => {
    const following = module.neighbour(conditional.end, 1);
    const continues = following?.kind === 'binding' && following.names[0] === clause.names[0];
    const first = module.declarations.find(({ start }) => contains(conditional, start));
    return (
      continues && first?.names[0] === clause.names[0] && !isInOtherConditional(module, following, clause)
    );
  })?.conditional.start;
}

function isInOtherConditional(module: SourceModule, later: Declaration, clause: Declaration): boolean {
  return branchesAround(module.branches, later.start).some((branch) => !contains(branch, clause.start));
}

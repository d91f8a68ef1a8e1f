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

/**
 * Whether a binding follows a `;` on its line and opens a layout block, as `g` does in `f = 1; g = do ...`. Inserting
 * a signature just before it would shift that block against its later lines.
 */
function wouldShiftBlock(module: SourceModule, offset: number): boolean {
  const before = module.code.slice(module.lines.startAround(offset), offset);
  return /\S\s*;\s*$/.test(before) && dependsOnColumn(module, offset, 1);
}

/**
 * A slot above the first item on the binding's line. If that would split an item or the clauses of a function, the
 * slot stays at `own`, just before the binding.
 */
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

/**
 * The start of the pragmas, such as `{-# INLINE f #-}`, directly above a clause. It stops at a comment, because the
 * signature must go below a Haddock comment to receive it.
 */
function aboveOwnPragmas(module: SourceModule, clause: Declaration): number {
  const previous = module.neighbour(clause.start, -1);
  const isOwnPragma =
    previous?.kind === 'pragma' &&
    previous.names.some((name) => clause.names.includes(name)) &&
    module.text.slice(previous.end, clause.start).replace(/^>/gm, '').trim() === '';
  return isOwnPragma ? aboveOwnPragmas(module, previous) : clause.start;
}

/**
 * If a function's first clauses are inside an `#if` and more follow after `#endif`, the start of that `#if`. The
 * signature goes there, because the function exists in every configuration.
 */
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

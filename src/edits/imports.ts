import { compareText, groupBy } from '../collections';
import { insertion, type TextEdit } from '../syntax/edits';
import type { Import } from '../syntax/imports';
import type { SourceModule } from '../syntax/module';
import { branchesAround } from '../syntax/preprocessor';
import { extendList, listEntries, type WantedName } from './import-lists';
import {
  endOfLineAfter,
  insertItemBefore,
  insertLinesAfter,
  marginAt,
  opensWithBrace,
  sortedIndex,
} from './lines';

/** A name that must be brought into scope, and how. */
export interface ImportNeed extends WantedName {
  module: string;
  /** The existing import whose list to extend, or the form of a new import. */
  through: Import | 'plain' | 'qualified' | 'qualified-list';
  /** Whether a new import needs `{-# SOURCE #-}`, to avoid an import cycle. */
  isBoot?: boolean;
  /** The `as` name of a new qualified import. */
  alias?: string;
}

export interface ImportChange {
  needs: ImportNeed[];
  /** The change as shown to the user: an import declaration that lists only the new names. */
  description: string;
  edits: TextEdit[];
}

export function importChanges(module: SourceModule, needs: ImportNeed[]): ImportChange[] {
  const groups = groupBy(
    needs.toSorted((left, right) => compareText(left.module, right.module)),
    ({ module: name, through, alias }) =>
      typeof through === 'string' ? `${name} ${through} ${alias}` : through,
  );
  const changes = [...groups.values()].map((group): ImportChange => {
    const { module: name, through, isBoot, alias } = group[0] as ImportNeed;
    const entries = listEntries(module, group).map(({ text }) => text);
    const list = through === 'qualified' ? '' : ` (${entries.join(', ')})`;
    if (typeof through === 'string') {
      const head = importHead(module, name, through !== 'plain', isBoot);
      const rest = (alias ? ` as ${alias}` : '') + list;
      const line = rest === '' ? head : head.padEnd(alignedWidth(module)) + rest;
      return { needs: group, description: head + rest, edits: [addImport(module, name, line)] };
    }
    const description = importHead(module, name, through.qualified !== false, through.isBoot) + list;
    return { needs: group, description, edits: through.list ? extendList(module, through.list, group) : [] };
  });
  return module.imports.length === 0 ? addBlankLine(module, changes) : changes;
}

function importHead(module: SourceModule, name: string, qualified: boolean, isBoot = false): string {
  if (isBoot) return `import {-# SOURCE #-} ${qualified ? 'qualified ' : ''}${name}`;
  if (qualified) {
    const isPostpositive =
      module.imports.some((entry) => entry.qualified === 'after') ||
      module.extensions.includes('ImportQualifiedPost');
    return isPostpositive ? `import ${name} qualified` : `import qualified ${name}`;
  }
  const gaps = module.imports
    .filter((entry) => entry.qualified !== 'before')
    .map((entry) => /^import( +)\p{Lu}/u.exec(module.codeOf(entry))?.[1] ?? ' ');
  return `import${gaps.every((gap) => gap === gaps[0]) ? (gaps[0] ?? ' ') : ' '}${name}`;
}

/**
 * If most imports are padded so that their lists and aliases line up, the width to pad a new import to. Otherwise 0.
 */
function alignedWidth(module: SourceModule): number {
  const heads = module.imports.flatMap(
    (entry) => /^import .*?\S( +)(?=\(|as |hiding)/.exec(module.codeOf(entry))?.[0] ?? [],
  );
  const [commonest = []] = [...groupBy(heads, ({ length }) => length).values()].sort(
    (left, right) => right.length - left.length,
  );
  const padded = commonest.find((head) => head.endsWith('  '));
  return padded && commonest.length * 2 > heads.length ? padded.length - 1 : 0;
}

function addImport(module: SourceModule, name: string, line: string): TextEdit {
  const first = module.bodyStart?.start ?? 0;
  const explicitBraces = opensWithBrace(module, first);
  const block = nearestBlock(module, name);
  const index =
    sortedIndex(
      block.map((entry) => entry.module),
      name,
    ) ?? block.length;
  const previous = block[index - 1];
  const anchorEnd = previous?.end ?? (block.length === 0 ? module.header?.end : undefined);
  const canFollow =
    anchorEnd !== undefined &&
    !explicitBraces &&
    !module.isConditional(anchorEnd) &&
    module.code.slice(anchorEnd, endOfLineAfter(module, anchorEnd)).trim() === '';
  if (canFollow) return insertLinesAfter(module, anchorEnd, [marginAt(module, first) + line]);

  const next = (block[index] ?? previous)?.start;
  if (next !== undefined) return insertItemBefore(module, next, [line], explicitBraces);
  const edit = insertItemBefore(module, first, [line], explicitBraces);
  const start = module.header ? edit.start : aboveConditionalOrHaddock(module, first);
  return { ...edit, start, end: start };
}

/**
 * The block of imports that a new import of `name` belongs in. A block is a run of unconditional imports on adjacent
 * lines, and the one with the most similar module name wins.
 */
function nearestBlock(module: SourceModule, name: string): Import[] {
  const blocks: Import[][] = [];
  for (const entry of module.imports.filter(({ start }) => !module.isConditional(start))) {
    const previous = blocks.at(-1)?.at(-1);
    const adjoins = previous && module.lines.lineAt(entry.start) <= module.lines.lineAt(previous.end) + 1;
    if (adjoins) blocks.at(-1)?.push(entry);
    else blocks.push([entry]);
  }
  const similarity = (block: Import[]): number =>
    Math.max(...block.map((entry) => sharedSegments(entry.module, name)));
  return blocks.sort((left, right) => similarity(right) - similarity(left))[0] ?? [];
}

/** How many leading segments two module names have in common. */
function sharedSegments(left: string, right: string): number {
  const [segments, others] = [left.split('.'), right.split('.')];
  const difference = segments.findIndex((segment, index) => segment !== others[index]);
  return difference < 0 ? segments.length : difference;
}

/** Where to insert above the declaration at `offset` without entering its `#if` or separating it from its Haddock. */
function aboveConditionalOrHaddock(module: SourceModule, offset: number): number {
  const conditional = branchesAround(module.branches, offset)[0]?.conditional;
  const documentation = module.comments.findLast(
    ({ start, end }) => end <= offset && /^(--|\{-) ?\|/.test(module.program.slice(start, start + 4)),
  );
  return conditional?.start ?? module.lines.startAround(documentation?.start ?? offset);
}

/** When a module gets its first imports, adds a blank line to separate them from the header or the code. */
function addBlankLine(module: SourceModule, changes: ImportChange[]): ImportChange[] {
  const change = module.header ? changes[0] : changes.at(-1);
  const edit = change?.edits[0];
  if (!change || !edit?.text.endsWith('\n')) return changes;
  const gap = insertion(edit.start, module.lines.lineEndAround(edit.start));
  const isSpaced = module.text.startsWith(gap.text, edit.start);
  if (!module.header) change.edits.push(gap);
  else if (isSpaced) change.edits.unshift(gap);
  return changes;
}

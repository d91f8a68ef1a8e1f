import { compareText, groupBy, unique } from '../collections';
import { isCapitalised, isOperator } from '../lexical';
import { insertion, type TextEdit } from '../syntax/edits';
import type { Import, ListItem } from '../syntax/imports';
import type { SourceModule } from '../syntax/module';
import { prefixForm } from '../types/type';
import { endOfLineAfter, newLineAt, sortedIndex, startsItsLine } from './lines';

/** A type or class to import or, with `dataConstructor`, one data constructor of that type. */
export interface WantedName {
  name: string;
  dataConstructor?: string;
}

type List = NonNullable<Import['list']>;

/** Whether a type operator needs `type` before it in an import list, where `(+)` alone would mean the function. */
export function needsNamespace(name: string): boolean {
  return isOperator(name) && !name.startsWith(':');
}

/** The import list entries for these names, sorted, such as `Maybe (Just)` or `type (+)`. */
export function listEntries(module: SourceModule, wanted: WantedName[]): { name: string; text: string }[] {
  return [...groupBy(wanted, ({ name }) => name)]
    .sort(([left], [right]) => compareText(sortKey(left), sortKey(right)))
    .map(([name, group]) => {
      const namespace = needsNamespace(name) ? 'type ' : '';
      return { name, text: namespace + prefixForm(name) + childrenText(module, constructorsOf(group)) };
    });
}

/** Adds names to an existing import list, keeping its order and its layout. */
export function extendList(module: SourceModule, list: List, wanted: WantedName[]): TextEdit[] {
  const itemFor = ({ name, dataConstructor }: WantedName): ListItem | undefined =>
    dataConstructor === undefined ? undefined : list.items.find((item) => item.name === name);
  return [...groupBy(wanted, itemFor)].flatMap(([item, group]) => {
    if (item) return [addConstructors(module, item, constructorsOf(group))];
    const entries = listEntries(module, group);
    const last = list.items.at(-1);
    if (!last) return [insertion(list.start + 1, entries.map(({ text }) => text).join(', '))];

    const separator = separatorOf(module, list, last);
    return [...groupBy(entries, ({ name }) => list.items[indexFor(list, name)])].flatMap(([next, run]) => {
      const text = run.map((entry) => entry.text).join(separator);
      return next ? [insertion(next.start, text + separator)] : append(module, list, last, separator, text);
    });
  });
}

/** Operators come last. */
function sortKey(name: string): string {
  return isOperator(name) ? `~${name}` : name;
}

/** Where a new type goes in an import list: in sorted position, or after the last type if the list is not sorted. */
function indexFor({ items }: List, name: string): number {
  const sorted = sortedIndex(
    items.map((item) => sortKey(item.name)),
    sortKey(name),
  );
  if (sorted !== undefined) return sorted;
  const isType = items.map((item) => isCapitalised(item.name));
  return isType.lastIndexOf(true) + 1;
}

/** The separator that the list uses between entries: a comma and a space, or a line break before or after the comma. */
function separatorOf(module: SourceModule, list: List, last: ListItem): string {
  const lineOf = (offset: number): number => module.lines.lineAt(offset);
  const sharesLines = list.items.some((item, index) => {
    const previous = list.items[index - 1];
    return previous !== undefined && lineOf(previous.end) === lineOf(item.start);
  });
  if (sharesLines || lineOf(list.start) === lineOf(list.end)) return ', ';
  const lead = /[,(] *$/.exec(module.code.slice(module.lines.startAround(last.start), last.start));
  const hasTrailingComma = module.code.slice(last.end, list.end).includes(',');
  if (!lead || hasTrailingComma || startsItsLine(module, last.start)) {
    return `,${newLineAt(module, last.start)}`;
  }
  return `${newLineAt(module, last.start - lead[0].length)},${lead[0].slice(1)}`;
}

function append(
  module: SourceModule,
  list: List,
  last: ListItem,
  separator: string,
  text: string,
): TextEdit[] {
  const lineEnd = endOfLineAfter(module, last.end);
  if (separator === ', ' || list.end <= lineEnd) return [insertion(last.end, separator + text)];
  // The new line starts after any comment on the last entry.
  if (!separator.startsWith(',')) return [insertion(lineEnd, separator + text)];
  const line = separator.slice(1) + text;
  if (module.code.slice(last.end, list.end).includes(',')) return [insertion(lineEnd, `${line},`)];
  return [insertion(last.end, ','), insertion(lineEnd, line)];
}

function addConstructors(module: SourceModule, item: ListItem, constructors: string[]): TextEdit {
  if (!item.children) return insertion(item.end, childrenText(module, constructors));
  return insertion(item.end - 1, (item.children.length > 0 ? ', ' : '') + constructors.join(', '));
}

function constructorsOf(wanted: WantedName[]): string[] {
  return unique(wanted.flatMap(({ dataConstructor }) => dataConstructor ?? []))
    .sort()
    .map((name) => prefixForm(name));
}

function childrenText(module: SourceModule, constructors: string[]): string {
  if (constructors.length === 0) return '';
  const example = module.imports.flatMap(({ list }) => list?.items ?? []).find(({ children }) => children);
  const gap = example && !module.codeOf(example).includes(' (') ? '' : ' ';
  return `${gap}(${constructors.join(', ')})`;
}

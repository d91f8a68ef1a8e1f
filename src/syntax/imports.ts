import type { Declaration } from './declarations';
import type { Range } from './edits';
import { bareName } from './names';
import { type Node, rangeOf } from './parse';

/** An entry of an import or export list. */
export interface ListItem extends Range {
  name: string;
  /** The names in parentheses after it: `['A', 'B']` for `T (A, B)`, and `['..']` for `T (..)`. */
  children?: string[];
}

export interface Import extends Range {
  module: string;
  /** The qualifier of the names that it imports: the `as` alias, or else the module's name. */
  qualifier: string;
  qualified: 'before' | 'after' | false;
  hiding: boolean;
  /** The import list. Its range includes the parentheses. */
  list?: Range & { items: ListItem[] };
  isBoot: boolean;
}

export interface Exports {
  items: ListItem[];
  modules: string[];
}

export function readImport({ start, end, node }: Declaration): Import | undefined {
  const module = node?.childForFieldName('module');
  if (!node || !module) return undefined;
  const { children } = node;
  const keyword = (type: string): Node | undefined => children.find((child) => child.type === type);
  const qualified = keyword('qualified');
  const list = node.childForFieldName('names');
  return {
    start,
    end,
    module: module.text,
    qualifier: (node.childForFieldName('alias') ?? module).text,
    qualified: qualified !== undefined && (qualified.startIndex < module.startIndex ? 'before' : 'after'),
    hiding: keyword('hiding') !== undefined,
    isBoot: /SOURCE/i.test(keyword('pragma')?.text ?? ''),
    ...(list && { list: { ...rangeOf(list), items: list.childrenForFieldName('name').map(readItem) } }),
  };
}

export function readExports(header: Node): Exports | undefined {
  const list = header.childForFieldName('exports');
  if (!list) return undefined;
  return {
    items: list.childrenForFieldName('export').map(readItem),
    modules: list.descendantsOfType('module_export').map((entry) => entry.lastNamedChild?.text ?? ''),
  };
}

/** Whether an import's list, or its `hiding` list, allows a name. For a data constructor, `parent` is its type. */
export function admits({ list, hiding }: Import, name: string, parent?: string): boolean {
  if (!list) return true;
  const isListed = list.items.some((item) =>
    parent === undefined
      ? item.name === name
      : item.name === parent && item.children?.some((child) => child === name || child === '..'),
  );
  return isListed !== hiding;
}

function readItem(node: Node): ListItem {
  const subject = ['variable', 'type', 'operator']
    .map((field) => node.childForFieldName(field))
    .find(Boolean);
  const children = node.childForFieldName('children')?.childrenForFieldName('element');
  return {
    ...rangeOf(node),
    name: bareName((subject ?? node).text),
    ...(children && { children: children.map((child) => bareName(child.text)) }),
  };
}

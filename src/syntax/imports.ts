import type { Declaration } from './declarations';
import type { Range } from './edits';
import { bareName } from './names';
import { type Node, rangeOf } from './parse';

/** An entry of an import or export list. */
export interface ListItem extends Range {
  name: string;
  /** What stands in the parentheses after it, `..` included. */
  children?: string[];
}

export interface Import extends Range {
  module: string;
  /** The prefix of its names: the alias, or else the module. */
  qualifier: string;
  qualified: 'before' | 'after' | false;
  hiding: boolean;
  /** From parenthesis to parenthesis. */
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
  const keyword = (type: string): Node | undefined => node.children.find((child) => child.type === type);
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

/** Whether the import's list lets a name through. `parent` is the type of a data constructor. */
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

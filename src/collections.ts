export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  return indexBy(items, (item) => [keyOf(item)]);
}

/** Like `groupBy`, but an item may have any number of keys. */
export function indexBy<Item, Key>(items: Iterable<Item>, keysOf: (item: Item) => Key[]): Map<Key, Item[]> {
  const index = new Map<Key, Item[]>();
  for (const item of items) for (const key of keysOf(item)) remember(index, key, () => []).push(item);
  return index;
}

/** Returns the cached value for a key, computing it on first use. A result of `undefined` is cached too. */
export function remember<Key, Value>(
  cache: Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown },
  key: Key,
  compute: () => Value,
): Value {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key) as Value;
}

export function unique<Item>(items: Iterable<Item>): Item[] {
  return [...new Set(items)];
}

/**
 * The index of the last item that satisfies `holds`, or -1. This is a binary search, so all the items that satisfy it
 * must come before those that do not.
 */
export function lastIndexWhere<Item>(items: readonly Item[], holds: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Orders text by code unit, whatever the locale. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : Number(left > right);
}

/** The nodes of a tree, each before its children. */
export function preorder<Item>(root: Item, childrenOf: (item: Item) => readonly Item[]): Item[] {
  const items: Item[] = [];
  const visit = (item: Item): void => {
    items.push(item);
    for (const child of childrenOf(item)) visit(child);
  };
  visit(root);
  return items;
}

/** The transitive closure: the start items and everything reachable from them through `next`, breadth first. */
export function closure<Item>(start: Iterable<Item>, next: (item: Item) => Iterable<Item>): Set<Item> {
  const found = new Set(start);
  for (const item of found) for (const other of next(item)) found.add(other);
  return found;
}

/**
 * The strongly connected components of a graph, each after those that it reaches. It has no recursion, for long
 * chains.
 */
export function stronglyConnected<Item>(items: Item[], next: (item: Item) => Item[]): Item[][] {
  const previous = indexBy(items, next);
  const [finished, seen] = [[] as Item[], new Set<Item>()];
  const stack = items.map((item) => ({ item, isDone: false }));
  for (let top; (top = stack.pop());) {
    if (top.isDone) finished.push(top.item);
    if (seen.has(top.item)) continue;
    seen.add(top.item);
    stack.push({ ...top, isDone: true });
    for (const item of previous.get(top.item) ?? []) stack.push({ item, isDone: false });
  }
  const assigned = new Set<Item>();
  return finished.reverse().flatMap((item) => {
    if (assigned.has(item)) return [];
    const component = [...closure([item], (one) => next(one).filter((other) => !assigned.has(other)))];
    for (const member of component) assigned.add(member);
    return [component];
  });
}

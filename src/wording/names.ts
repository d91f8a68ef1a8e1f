/** Whether a name has all the words of a synonym in a row, as `readConfigFiles` has `ConfigFile`. */
export function containsName(name: string, synonym: string): boolean {
  return (
    synonym.length > 1 &&
    ` ${camelCaseWords(name).join(' ')} `.includes(` ${camelCaseWords(synonym).join(' ')} `)
  );
}

/** Whether it ends in them: `getNode` gives a `Node`, while `nodeCount` does not. */
export function endsInName(name: string, synonym: string): boolean {
  return containsName(name, synonym) && camelCaseWords(name).at(-1) === camelCaseWords(synonym).at(-1);
}

/** `joinChan` takes a `Channel`, and `node` is an `LNode`. Fewer than four letters are the start of too many words. */
export function endsInShortForm(name: string, synonym: string): boolean {
  const [last = '', whole] = [camelCaseWords(name).at(-1), synonym.toLowerCase()];
  return last.length >= 4 && (whole.startsWith(last) || whole.slice(1) === last);
}

/** `showTagS` gives a `ShowS`. */
export function sharesSuffix(name: string, synonym: string): boolean {
  const suffix = /(?<=\p{Ll})\p{Lu}$/u;
  return suffix.test(name) && suffix.exec(name)?.[0] === suffix.exec(synonym)?.[0];
}

/** A single letter can only stand for a synonym that has it as an initial, as `w` does for `Width`. */
export function mayStandFor(variable: string, synonym: string): boolean {
  return variable.length > 1 || camelCaseWords(synonym).some((word) => word.startsWith(variable));
}

/** In lower case, and in the singular. */
function camelCaseWords(name: string): string[] {
  const words = name.match(/\p{Lu}+(?!\p{Ll})|\p{L}\P{Lu}*?(?=[\p{Lu}_'\d]|$)/gu) ?? [];
  return words.map((word) => word.toLowerCase().replace(/(?<=...)s$/, ''));
}

// Tests of whether the name of a variable or a function suggests a type synonym.

/** Whether a name has all the words of a synonym in a row, as `readConfigFiles` has `ConfigFile`. */
export function containsName(name: string, synonym: string): boolean {
  return (
    synonym.length > 1 &&
    ` ${camelCaseWords(name).join(' ')} `.includes(` ${camelCaseWords(synonym).join(' ')} `)
  );
}

/** Whether a name ends in the words of a synonym. `getNode` returns a `Node`, but `nodeCount` does not. */
export function endsInName(name: string, synonym: string): boolean {
  return containsName(name, synonym) && camelCaseWords(name).at(-1) === camelCaseWords(synonym).at(-1);
}

/**
 * Whether a name ends in a short form of a synonym, as `joinChan` does for `Channel` and `node` for `LNode`.
 * It takes four letters, because fewer would match too much.
 */
export function endsInShortForm(name: string, synonym: string): boolean {
  const [last = '', whole] = [camelCaseWords(name).at(-1), synonym.toLowerCase()];
  return last.length >= 4 && (whole.startsWith(last) || whole.slice(1) === last);
}

/** Whether both end in the same lone capital, as `showTagS` and `ShowS` do. */
export function sharesSuffix(name: string, synonym: string): boolean {
  const suffix = /(?<=\p{Ll})\p{Lu}$/u;
  return suffix.test(name) && suffix.exec(name)?.[0] === suffix.exec(synonym)?.[0];
}

/** Whether a variable may stand for a synonym. A single letter must be one of its initials, as `w` is for `Width`. */
export function mayStandFor(variable: string, synonym: string): boolean {
  return variable.length > 1 || camelCaseWords(synonym).some((word) => word.startsWith(variable));
}

/** Splits a name into lower-case words, without any plural `s`. */
function camelCaseWords(name: string): string[] {
  const words = name.match(/\p{Lu}+(?!\p{Ll})|\p{L}\P{Lu}*?(?=[\p{Lu}_'\d]|$)/gu) ?? [];
  return words.map((word) => word.toLowerCase().replace(/(?<=...)s$/, ''));
}

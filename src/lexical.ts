// Haskell's lexical syntax. The constants are pieces of regular expressions, which need the flag `u`.

/** A character that can follow the first one of an identifier. */
export const NAME_CHARACTER = String.raw`[\p{L}\p{N}\p{M}_']`;
/** `size` or `Tree`, without the `#` that MagicHash allows at the end. */
export const IDENTIFIER = String.raw`[\p{L}_]${NAME_CHARACTER}*`;
export const UPPER_NAME = String.raw`[\p{Lu}\p{Lt}]${NAME_CHARACTER}*`;
export const LOWER_NAME = String.raw`[\p{Ll}\p{Lo}_]${NAME_CHARACTER}*`;
/** `Data.Map` */
export const MODULE_NAME = String.raw`${UPPER_NAME}(?:\.${UPPER_NAME})*`;
/** GHC writes `text-1.2.5.0:Data.Text.Internal.Text` where the module's name alone could mislead. */
export const PACKAGE_PREFIX = String.raw`[A-Za-z][\w.+-]*:(?=${UPPER_NAME}\.)`;
/** A character of an operator. */
export const SYMBOL = String.raw`(?:(?![(),;\[\]\x60{}_"'])[\p{S}\p{P}])`;
export const CHARACTER_LITERAL = String.raw`'(?:[^'\\\n]|\\.[^'\n]*)'`;

const NUMBER = String.raw`0[xX][\da-fA-F]+|0[oObB]\d+|\d+(?:_+\d+)*(?:\.\d+)?(?:[eE][-+]?\d+)?`;
/** Literals come first, because a name may follow one without a space, as in `fill 'x'limit`. */
const WORD = new RegExp(`${CHARACTER_LITERAL}|${NUMBER}|${IDENTIFIER}#*|${SYMBOL}+`, 'gu');

/**
 * Splits code into identifiers, keywords, operators, numbers and character literals. The contents of strings are split
 * too, as if they were code.
 */
export function wordsIn(code: string): string[] {
  return code.match(WORD) ?? [];
}

const QUALIFIED = new RegExp(String.raw`^(${MODULE_NAME})\.(.+)`, 'su');

/** `Data.Map.size` is `size` under the qualifier `Data.Map`, and `P..` is the operator `.` under `P`. */
export function splitQualified(name: string): { qualifier?: string; base: string } {
  const [, qualifier, base = name] = QUALIFIED.exec(name) ?? [];
  return { qualifier, base };
}

export function isOperator(name: string): boolean {
  return !/^[\p{L}_]/u.test(name);
}

/** Whether a name starts as those of types, constructors and modules do. */
export function isCapitalised(name: string): boolean {
  return /^[\p{Lu}\p{Lt}]/u.test(name);
}

export function isVariableName(name: string): boolean {
  return !isOperator(name) && !isCapitalised(name);
}

const WHOLE_MODULE_NAME = new RegExp(`^${MODULE_NAME}$`, 'u');

export function isModuleName(text: string): boolean {
  return WHOLE_MODULE_NAME.test(text);
}

/** Whether some code may give a function a type argument, as `pair @Int` does. */
export function hasTypeApplication(code: string, name: string): boolean {
  return code
    .split(name)
    .slice(1)
    .some((after) => /^\)?\s+@\S/.test(after));
}

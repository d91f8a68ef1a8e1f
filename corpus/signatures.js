// Reads and compares signatures. It shares no code with addsig, so that a mistake there cannot hide itself.

/** Like `\w`, for the letters and digits of every script. */
export const WORD = String.raw`\p{L}\p{N}_`;
export const IMPORT = /^import\s+(?:safe\s+)?(?:qualified\s+)?([\w.]+).*(?:\n[ \t]+\S.*)*/gm;

const NAME = String.raw`(?:[a-z_][${WORD}']*#*|\([^${WORD}\s()]+\))`;
const SIGNATURE = new RegExp(
  String.raw`^(?<names>${NAME}(?:\s*,\s*${NAME})*)\s*::(?<type>.*(?:\n[ \t]+\S.*)*)\n`,
  'gmu',
);
const LINE_COMMENT = /--(?!>).*/g;
const VARIABLE = new RegExp(`(?<![${WORD}.'])[a-z][${WORD}']*`, 'gu');
const TOKEN = new RegExp(String.raw`[${WORD}.']+|\S`, 'gu');

export function blockComments(source) {
  const inCode = /\{-|-\}|--(?![!#$%&*+./<=>?@\\^|~:]).*|'(?:[^'\\]|\\.)'|"(?:[^"\\\n]|\\.)*"/gu;
  const inComment = /\{-|-\}/g;
  const comments = [];
  let [depth, start, offset] = [0, 0, 0];
  for (;;) {
    const pattern = depth > 0 ? inComment : inCode;
    pattern.lastIndex = offset;
    const token = pattern.exec(source);
    if (!token) return comments;
    offset = pattern.lastIndex;
    if (token[0] === '{-') {
      if (depth === 0) start = token.index;
      depth++;
    } else if (token[0] === '-}' && depth > 0) {
      depth--;
      if (depth === 0) comments.push({ start, end: offset });
    }
  }
}

/** The signatures that start in column one, outside comments. Each range takes in its last line break. */
export function signaturesIn(source) {
  const comments = blockComments(source);
  return [...source.matchAll(SIGNATURE)]
    .filter(({ index }) => !comments.some(({ start, end }) => start <= index && index < end))
    .map((match) => ({ ...rangeOf(match), ...match.groups }));
}

export function rangeOf(match) {
  return { start: match.index, end: match.index + match[0].length };
}

export function onOneLine(type) {
  return type.replace(LINE_COMMENT, '').replace(/\s+/g, ' ').trim();
}

/** The same text for types that differ only in layout, comments, an outer forall, variable names and constraint order. */
function canonical(type) {
  const text = type
    .replace(LINE_COMMENT, '')
    .replace(/\{-.*?-\}/gs, ' ')
    .replace(/^\s*forall [^.]*\./, '');
  const [, context = '', body] = /^(?:(.*)=>)?(.*)$/s.exec(text);
  const variables = new Map();
  const numbered = (name) => {
    if (!variables.has(name)) variables.set(name, `v${variables.size}`);
    return variables.get(name);
  };
  const renamed = (part) => (part.replace(VARIABLE, numbered).match(TOKEN) ?? []).join(' ');
  // The body numbers the variables first, so that the order of the constraints has no effect.
  const renamedBody = renamed(body);
  const constraints = renamed(context)
    .split(',')
    .map((constraint) => constraint.replace(/^[() ]+|[() ]+$/g, ''))
    .filter(Boolean);
  return `${constraints.sort().join()} => ${renamedBody}`;
}

/** The type of each signed name, as it is written. */
export function typesIn(source) {
  return new Map(
    signaturesIn(source).flatMap(({ names, type }) =>
      names.match(new RegExp(NAME, 'gu')).map((name) => [name, type]),
    ),
  );
}

/** The names that the author signed, and that another version of the module signs differently or not at all. */
export function differences(original, version) {
  const types = typesIn(version);
  return [...typesIn(original)]
    .filter(([name, type]) => !types.has(name) || canonical(types.get(name)) !== canonical(type))
    .map(([name, type]) => ({ name, author: onOneLine(type), actual: onOneLine(types.get(name) ?? '') }));
}

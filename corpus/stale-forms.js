// Makes signatures stale, as an edit elsewhere would. The bodies stay, so the author's signatures are a right answer.
//
//     constraint   The commonest class is gone from every context, as if the bodies had come to need it.
//     renamed      The commonest of the module's own types has a former name in every signature.
//     argument     The commonest first argument is gone from every signature, as if it had been threaded through.
import { isDeepStrictEqual } from 'node:util';
import { onOneLine, signaturesIn, WORD } from './signatures.js';

const DECLARED_TYPE = new RegExp(String.raw`^(?:data|newtype)\s+([A-Z][${WORD}]*)`, 'gmu');
const UNQUALIFIED_WORD = new RegExp(`(?<![${WORD}.])[${WORD}]+`, 'gu');
const TYPE_NAME = new RegExp(`^[A-Z][${WORD}.]*$`, 'u');
/** A forall, a comment, or a macro such as `HasCallStack_`. */
const HARD_TO_REWRITE = /^forall|\{-|\b[A-Z]\w*_ /;

function splitOutsideBrackets(text, separator) {
  const parts = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of text.matchAll(new RegExp(String.raw`[()[\]]|${separator}`, 'g'))) {
    if (token !== separator) depth += '(['.includes(token) ? 1 : -1;
    else if (depth === 0) {
      parts.push(text.slice(start, index).trim());
      start = index + token.length;
    }
  }
  return [...parts, text.slice(start).trim()];
}

/** A type's constraints, and as its `body` the arguments followed by the result. */
function takeApart(type) {
  const text = onOneLine(type);
  const [body, context = '', ...more] = splitOutsideBrackets(text, '=>').reverse();
  if (more.length > 0 || HARD_TO_REWRITE.test(text)) return undefined;
  const listed = context.replace(/^\((.*)\)$/, '$1');
  return {
    constraints: listed ? splitOutsideBrackets(listed, ',') : [],
    body: splitOutsideBrackets(body, '->'),
  };
}

function rewrite(source, change) {
  return signaturesIn(source).reduceRight((text, { type, end }) => {
    const parts = takeApart(type);
    const changed = parts && change(parts);
    if (isDeepStrictEqual(changed, parts)) return text;
    const context = changed.constraints.length > 0 ? `(${changed.constraints.join(', ')}) => ` : '';
    const typeEnd = end - '\n'.length;
    return `${text.slice(0, typeEnd - type.length)} ${context}${changed.body.join(' -> ')}${text.slice(typeEnd)}`;
  }, source);
}

/** Of those that are equally common, the first. */
function commonest(items) {
  const counts = new Map();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort(([, left], [, right]) => right - left)[0]?.[0];
}

/** Each gives the change to make to every signature, or undefined if the module has nothing to apply it to. */
const CHANGES = {
  constraint(types) {
    const classOf = (constraint) => constraint.split(' ')[0];
    const applied = types.flatMap(({ constraints }) => constraints).filter((one) => /^[A-Z]\S* /.test(one));
    const name = commonest(applied.map(classOf));
    if (name === undefined) return undefined;
    return ({ constraints, body }) => ({
      constraints: constraints.filter((one) => classOf(one) !== name),
      body,
    });
  },

  renamed(types, source) {
    const own = new Set([...source.matchAll(DECLARED_TYPE)].map(([, name]) => name));
    const words = types.flatMap(({ body }) => body.join(' ').match(UNQUALIFIED_WORD) ?? []);
    const name = commonest(words.filter((word) => own.has(word)));
    if (name === undefined) return undefined;
    const mention = new RegExp(`(?<![${WORD}.])${name}(?![${WORD}.'])`, 'gu');
    const rename = (part) => part.replace(mention, `Former${name}`);
    return ({ constraints, body }) => ({ constraints: constraints.map(rename), body: body.map(rename) });
  },

  argument(types) {
    const firstOfSeveral = (body) => (body.length > 2 ? body[0] : '');
    const first = commonest(
      types.map(({ body }) => firstOfSeveral(body)).filter((one) => TYPE_NAME.test(one)),
    );
    if (first === undefined) return undefined;
    return ({ constraints, body }) => ({
      constraints,
      body: firstOfSeveral(body) === first ? body.slice(1) : body,
    });
  },
};

export const STALE_FORMS = Object.keys(CHANGES);

export function staleFormsOf(source) {
  const types = signaturesIn(source).flatMap(({ type }) => takeApart(type) ?? []);
  return STALE_FORMS.flatMap((form) => {
    const change = CHANGES[form](types, source);
    return change ? { form, text: rewrite(source, change) } : [];
  });
}

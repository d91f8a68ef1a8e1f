// Makes signatures stale, as an edit elsewhere would. The bodies stay, so the author's signatures are a right answer.
//
//     constraint    The commonest class is gone from every context, as if the bodies had come to need it.
//     renamed       The commonest of the module's own types has a former name in every signature.
//     argument      The commonest first argument is gone from every signature, as if it had been threaded through.
//     container     Every argument or result that is a `Maybe` is a list.
//     monad         The commonest constructor of a result is `IO` instead, or `Maybe` if it is `IO`.
//     helper        The polymorphic function that is mentioned most has `Int` for one of its variables.
//     across        A module and some of its importers all have one change: a constraint, an argument or a name.
import { isDeepStrictEqual } from 'node:util';
import { differences, IMPORT, onOneLine, signaturesIn, WORD } from './signatures.js';

const DECLARED_TYPE = new RegExp(String.raw`^(?:data|newtype)\s+([A-Z][${WORD}]*)`, 'gmu');
const UNQUALIFIED_WORD = new RegExp(`(?<![${WORD}.])[${WORD}]+`, 'gu');
const TYPE_NAME = new RegExp(`^[A-Z][${WORD}.]*$`, 'u');
const TYPE_VARIABLE = new RegExp(`(?<![${WORD}.'])[a-z][${WORD}']*`, 'gu');
const MAX_IMPORTERS = 3;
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

/** A signature's names and constraints, and as its `body` the arguments followed by the result. */
function takeApart({ names, type }) {
  const text = onOneLine(type);
  const [body, context = '', ...more] = splitOutsideBrackets(text, '=>').reverse();
  if (more.length > 0 || HARD_TO_REWRITE.test(text)) return undefined;
  const listed = context.replace(/^\((.*)\)$/, '$1');
  return {
    names,
    constraints: listed ? splitOutsideBrackets(listed, ',') : [],
    body: splitOutsideBrackets(body, '->'),
  };
}

function rewrite(source, change) {
  return signaturesIn(source).reduceRight((text, { names, type, end }) => {
    const parts = takeApart({ names, type });
    const changed = parts && { ...parts, ...change(parts) };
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
    return ({ constraints }) => ({ constraints: constraints.filter((one) => classOf(one) !== name) });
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
    return ({ body }) => ({ body: firstOfSeveral(body) === first ? body.slice(1) : body });
  },

  container() {
    return ({ body }) => ({ body: body.map((part) => part.replace(/^Maybe (.+)$/, '[$1]')) });
  },

  monad(types) {
    const resultOf = (body) => splitOutsideBrackets(body.at(-1), ' ');
    const constructorOf = (body) => {
      const [head, ...args] = resultOf(body);
      return args.length > 0 && TYPE_NAME.test(head) ? [head] : [];
    };
    const name = commonest(types.flatMap(({ body }) => constructorOf(body)));
    if (name === undefined) return undefined;
    const former = name === 'IO' ? 'Maybe' : 'IO';
    return ({ body }) => ({
      body: constructorOf(body).includes(name) ? body.with(-1, `${former} ${resultOf(body).at(-1)}`) : body,
    });
  },

  helper(types, source) {
    // A variable that is a whole argument or a list's element has the kind of `Int`.
    const variableOf = ({ body }) => body.map((part) => /^\[?([a-z]\w*)\]?$/.exec(part)?.[1]).find(Boolean);
    const helpers = new Map(types.filter(variableOf).map((type) => [type.names, variableOf(type)]));
    const name = commonest(mentionsIn(source).filter((word) => helpers.has(word)));
    if (name === undefined) return undefined;
    const narrowed = (part) =>
      part.replace(TYPE_VARIABLE, (one) => (one === helpers.get(name) ? 'Int' : one));
    return ({ names, constraints, body }) =>
      names === name && {
        constraints: constraints
          .filter((one) => narrowed(one) === one || narrowed(one).match(TYPE_VARIABLE))
          .map(narrowed),
        body: body.map(narrowed),
      };
  },
};

/** The words to the right of an `=` or on an indented line, outside line comments. */
function mentionsIn(source) {
  const code = source.replace(/--.*/g, '').replace(/^[^\s=][^=\n]*/gm, '');
  return code.match(new RegExp(`[${WORD}']+`, 'gu')) ?? [];
}

/** The first change that makes both a module and some of the importers that use its changed names stale. */
function acrossModules(module, sources, changes) {
  const source = sources.get(module);
  const importers = [...sources].filter(([, text]) =>
    [...text.matchAll(IMPORT)].some(([, imported]) => imported === module),
  );
  for (const change of ['constraint', 'argument', 'renamed'].flatMap((form) => changes.get(form) ?? [])) {
    const stale = rewrite(source, change);
    const names = differences(source, stale).map(({ name }) => name);
    const others = importers
      .filter(
        ([, text]) => rewrite(text, change) !== text && mentionsIn(text).some((one) => names.includes(one)),
      )
      .slice(0, MAX_IMPORTERS)
      .map(([name, text]) => [name, rewrite(text, change)]);
    if (others.length > 0) {
      return [{ form: 'across', texts: Object.fromEntries([[module, stale], ...others]) }];
    }
  }
  return [];
}

export const STALE_FORMS = [...Object.keys(CHANGES), 'across'];

/** The stale versions of a module, each with the texts by module name. `sources` maps a library's modules to theirs. */
export function staleFormsOf(module, sources) {
  const source = sources.get(module);
  const types = signaturesIn(source).flatMap((signature) => takeApart(signature) ?? []);
  const changes = new Map(Object.entries(CHANGES).map(([form, choose]) => [form, choose(types, source)]));
  const alone = [...changes].flatMap(([form, change]) => {
    const text = change ? rewrite(source, change) : source;
    return text === source ? [] : { form, texts: { [module]: text } };
  });
  return [...alone, ...acrossModules(module, sources, changes)];
}

// Puts everyday slips into bodies, one at a time, and counts how often an update changes a signature to fit one. The
// signatures are the author's, so the right answer is to change none.
//
//     wrap      A `return`, `pure`, `Just` or `Right` is forgotten.
//     convert   A `show`, `concat`, `fromIntegral` or the like is forgotten.
//     confuse   A function is mistaken for a similar one, such as `mapM` for `mapM_`.
//     swap      Two parameters change places.
import { basename } from 'node:path';
import { blockComments, differences, signaturesIn } from './signatures.js';
import { inWorkspace, modulesIn } from './workspace.js';

const TRIES_PER_FORM = 3;
const TYPE_ERROR = /Couldn't match|No instance|Could not deduce|Occurs check/;
const CONFUSED = new Map([
  ['mapM_', 'mapM'],
  ['forM_', 'forM'],
  ['concatMap', 'map'],
  ['mapMaybe', 'map'],
  ['fst', 'snd'],
  ['++', ':'],
  [':', '++'],
  ['=<<', '<$>'],
]);

/** Each has the places for a slip, and gives the text to put there, or undefined to leave that place alone. */
const SLIPS = {
  wrap: { places: /(?<=[=>] )(?:return|pure|Just|Right) (?:\$ )?(?=[\w([])/g, text: () => '' },
  convert: {
    places:
      /(?<=[ (])(?:show|concat|unlines|unwords|fromIntegral|length|catMaybes|listToMaybe|isJust) (?:[$.] )?(?=[a-z(])/g,
    text: () => '',
  },
  confuse: { places: /(?<= )\S+(?= )/g, text: ([word]) => CONFUSED.get(word) },
  swap: {
    places: /^([a-z][\w']*) ([a-z][\w']*) ([a-z][\w']*)(?= =)/gm,
    text: ([, name, first, second]) => `${name} ${second} ${first}`,
  },
};

export const SLIP_FORMS = Object.keys(SLIPS);

/** The ranges of the clauses that directly follow each signature. */
function signedBodies(source) {
  return signaturesIn(source).flatMap(({ names, end }) => {
    if (!/^[\w']+$/.test(names)) return [];
    const [clauses] = new RegExp(String.raw`^(?:${names}\s.*\n(?:[ \t]+\S.*\n)*)*`).exec(source.slice(end));
    return { start: end, end: end + clauses.length };
  });
}

/** The module with one slip of this form, for each place in a signed body where it can be made. */
function versionsWithSlip(source, form) {
  const { places, text } = SLIPS[form];
  const [bodies, comments] = [signedBodies(source), blockComments(source)];
  return [...source.matchAll(places)].flatMap((match) => {
    const { index } = match;
    const isAround = ({ start, end }) => start <= index && index < end;
    const lineBefore = source.slice(source.lastIndexOf('\n', index - 1) + 1, index);
    const isCode =
      !comments.some(isAround) && !lineBefore.includes('--') && lineBefore.split('"').length % 2 === 1;
    const slip = isCode && bodies.some(isAround) ? text(match) : undefined;
    return slip === undefined ? [] : source.slice(0, index) + slip + source.slice(index + match[0].length);
  });
}

async function firstWithTypeError(workspace, module, versions) {
  for (const text of versions.slice(0, TRIES_PER_FORM)) {
    if (TYPE_ERROR.test((await workspace.typecheck({ [module]: text })).errors)) return text;
  }
  return undefined;
}

/** A slip is `shown` if every signature stays, `hidden` if one changes, and `failed` if addsig could not run. */
async function update(workspace, module, text, command) {
  const { after, exitCode, said } = await workspace.addsig({ [module]: text }, [...command, '--update']);
  if (exitCode !== 0 && exitCode !== 1) return { outcome: 'failed', remark: said };
  const misses = differences(text, after[module]);
  return { outcome: misses.length > 0 ? 'hidden' : 'shown', misses };
}

async function score(workspace, module, text, command) {
  const plain = await update(workspace, module, text, command);
  // `--safe` only withholds changes, so it cannot hide a slip that is shown without it.
  const safe =
    plain.outcome === 'hidden' ? await update(workspace, module, text, [...command, '--safe']) : plain;
  return {
    ...plain,
    shown: Number(plain.outcome === 'shown'),
    shownIfSafe: Number(safe.outcome === 'shown'),
    remark: safe.outcome === 'hidden' ? 'It is hidden with --safe too.' : safe.remark,
  };
}

export function scoreSlips(library, { only, command }) {
  return inWorkspace(library, async (workspace) => {
    const results = [];
    for (const module of modulesIn(library, 'kept')) {
      for (const form of SLIP_FORMS) {
        const label = `${basename(library)}/${form}/${module}`;
        if (!only.test(label)) continue;
        const text = await firstWithTypeError(
          workspace,
          module,
          versionsWithSlip(workspace.original(module), form),
        );
        if (text) {
          results.push({ label, form, wanted: 1, ...(await score(workspace, module, text, command)) });
        }
      }
    }
    return results;
  });
}

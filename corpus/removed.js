// Has addsig write the removed signatures back, and lets GHC judge each module.
//
//     complete   It compiles, and no top-level signature is missing.
//     partial    It compiles, and some are still missing.
//     broken     It no longer compiles.
//     damaged    A line outside the pragmas and imports was changed or lost, or a warning was switched off.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { REMOVED_FORMS } from './build.js';
import { differences, IMPORT, typesIn } from './signatures.js';
import { inWorkspace, modulesIn } from './workspace.js';

const LANGUAGE_PRAGMA = /^\{-#\s*LANGUAGE.*?#-\}/gims;
const HIDES_PROBLEMS = /OPTIONS_GHC|PartialTypeSignatures/g;
const PUBLIC_MODULES = ['GHC.Stack', 'GHC.Generics', 'GHC.Exts', 'GHC.TypeLits', 'GHC.Records'];

function isDamaged(before, after) {
  const bodyOf = (text) =>
    text
      .replace(IMPORT, '')
      .replace(LANGUAGE_PRAGMA, '')
      .split('\n')
      .filter((line) => line.trim() !== '');
  const remaining = bodyOf(after);
  let next = 0;
  for (const line of bodyOf(before)) {
    next = remaining.indexOf(line, next) + 1;
    if (next === 0) return true;
  }
  const switches = (text) => text.match(HIDES_PROBLEMS)?.length ?? 0;
  return switches(after) > switches(before);
}

/** The new imports of modules that another package does not mean for its users. */
function internalImports(workspace, before, after) {
  const importsOf = (text) => new Set([...text.matchAll(IMPORT)].map(([, module]) => module));
  const known = importsOf(before);
  return [...importsOf(after)]
    .filter((module) => !known.has(module) && !workspace.has(module) && !PUBLIC_MODULES.includes(module))
    .filter((module) => module.startsWith('GHC.') || module.includes('.Internal'));
}

async function score(workspace, module, before, command) {
  const wanted = (await workspace.typecheck({ [module]: before })).missing.length;
  // A module that switches the warning off itself cannot be judged.
  if (wanted === 0) return undefined;
  const { after: texts, said } = await workspace.addsig({ [module]: before }, command);
  const after = texts[module];
  const { compiles, missing, errors } = await workspace.typecheck(texts);
  if (!compiles) return { outcome: 'broken', wanted, remark: errors };
  if (isDamaged(before, after)) return { outcome: 'damaged', wanted, remark: 'The code was changed.' };

  const [original, kept] = [workspace.original(module), typesIn(before)];
  const removed = [...typesIn(original).keys()].filter((name) => !kept.has(name));
  const misses = differences(original, after).filter(({ name }) => !kept.has(name));
  const internal = internalImports(workspace, before, after);
  const remarks = [
    ...internal.map((name) => `Internal import: ${name}`),
    ...(missing.length > 0 ? [...missing.map((signature) => `Missing: ${signature}`), said] : []),
  ];
  return {
    outcome: missing.length > 0 ? 'partial' : 'complete',
    wanted,
    added: wanted - missing.length,
    asAuthor: removed.length - misses.length,
    internal: internal.length,
    misses,
    remark: remarks.join('\n'),
  };
}

export function scoreRemoved(library, { only, command }) {
  return inWorkspace(library, async (workspace) => {
    const results = [];
    for (const form of REMOVED_FORMS) {
      for (const module of modulesIn(library, form)) {
        const label = `${basename(library)}/${form}/${module}`;
        if (!only.test(label)) continue;
        const before = readFileSync(join(library, form, `${module}.hs`), 'utf8');
        const result = await score(workspace, module, before, command);
        if (result) results.push({ label, form, ...result });
      }
    }
    return results;
  });
}

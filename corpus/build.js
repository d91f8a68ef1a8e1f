// Removes from each module of a library as many top-level signatures as it can lose and still compile.
//
//     LIBRARY/src/                 The sources as they were published.
//     LIBRARY/kept/MODULE.hs       The author's imports are kept, and so they still cover the removed types.
//     LIBRARY/explicit/MODULE.hs   The import lists name only what the code still uses.
//     LIBRARY/half/MODULE.hs       Every second signature is still there, as in daily work.
//     LIBRARY/done                 An empty file that marks the library as built.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { downloadSources } from './debian.js';
import { IMPORT, rangeOf, signaturesIn } from './signatures.js';
import { inWorkspace, modulesIn } from './workspace.js';

export const REMOVED_FORMS = ['kept', 'explicit', 'half'];
const ATTEMPTS_PER_MODULE = 12;

function without(source, ranges) {
  return ranges
    .toSorted((left, right) => right.start - left.start)
    .reduce((text, { start, end }) => text.slice(0, start) + text.slice(end), source);
}

/** Finds the signatures that a module can lose by halving each group that it cannot. */
async function keptForm(workspace, module) {
  const source = workspace.original(module);
  const [groups, removed] = [[signaturesIn(source)], []];
  if (groups[0].length === 0 || !(await workspace.compiles(module, source))) return undefined;
  for (let attempt = 0; attempt < ATTEMPTS_PER_MODULE && groups.length > 0; attempt++) {
    const group = groups.shift();
    const middle = Math.floor(group.length / 2);
    if (await workspace.compiles(module, without(source, [...removed, ...group]))) removed.push(...group);
    else if (group.length > 1) groups.push(group.slice(0, middle), group.slice(middle));
  }
  return removed.length > 0 ? without(source, removed) : undefined;
}

async function explicitForm(workspace, module, kept) {
  const imports = [...kept.matchAll(IMPORT)].map(rangeOf);
  if (imports.length === 0) return undefined;
  const [rest, { start }] = [without(kept, imports), imports[0]];
  const minimal = await workspace.minimalImports(module, kept);
  const text = rest.slice(0, start) + minimal + rest.slice(start).replace(/^\n+/, '\n');
  return (await workspace.compiles(module, text)) ? text : undefined;
}

async function halfForm(workspace, module, kept) {
  const source = workspace.original(module);
  const needed = new Set(signaturesIn(kept).map(({ names }) => names));
  const removed = signaturesIn(source)
    .filter(({ names }) => !needed.has(names))
    .filter((_, index) => index % 2 === 1);
  const text = without(source, removed);
  return removed.length > 0 && (await workspace.compiles(module, text)) ? text : undefined;
}

async function writeForms(workspace, module) {
  const kept = await keptForm(workspace, module);
  if (kept === undefined) return;
  const explicit = await explicitForm(workspace, module, kept);
  const half = await halfForm(workspace, module, kept);
  for (const [form, text] of Object.entries({ kept, explicit, half })) {
    if (text !== undefined) writeFileSync(join(workspace.library, form, `${module}.hs`), text);
  }
}

/** `library` is the folder that is to hold it. It appears only when complete, so an interrupted build does no harm. */
export async function buildIfMissing(library) {
  if (existsSync(join(library, 'done'))) return;
  if (existsSync(library)) {
    throw new Error(`${library} is not a built library. Move it, or use another --folder.`);
  }
  const name = basename(library);
  mkdirSync(dirname(library), { recursive: true });
  const draft = mkdtempSync(`${library}-unfinished-`);
  try {
    const modules = await downloadSources(name, join(draft, 'src'));
    for (const form of REMOVED_FORMS) mkdirSync(join(draft, form));
    await inWorkspace(draft, async (workspace) => {
      for (const module of modules) await writeForms(workspace, module);
    });
    // Every library of the sets has some, so an empty one must not be kept as if it were built.
    if (modulesIn(draft, 'kept').length === 0) {
      throw new Error(`No module of ${name} compiles without its signatures. Is the ghc on PATH Debian's?`);
    }
    writeFileSync(join(draft, 'done'), '');
    renameSync(draft, library);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  console.error(`Built ${name}. Modules: ${modulesIn(library, 'kept').length}.`);
}

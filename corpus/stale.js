// Has addsig update stale signatures, and lets GHC judge each module.
//
//     updated   It compiles again.
//     left      It does not, and addsig's exit code said so.
//     silent    It does not, and addsig exited with 0.
//     harmed    A signature that was right has been changed, whether it compiles or not.
import { basename } from 'node:path';
import { differences } from './signatures.js';
import { staleFormsOf } from './stale-forms.js';
import { inWorkspace, modulesIn } from './workspace.js';

/** The signatures in these versions of some modules that are not their author's. */
function differencesIn(workspace, texts) {
  return Object.entries(texts).flatMap(([module, text]) =>
    differences(workspace.original(module), text).map((one) => ({ ...one, name: `${module}.${one.name}` })),
  );
}

async function score(workspace, before, command) {
  const { after, exitCode, said } = await workspace.addsig(before, [...command, '--update']);
  const stale = new Set(differencesIn(workspace, before).map(({ name }) => name));
  const misses = differencesIn(workspace, after);
  const harmed = misses.map(({ name }) => name).filter((name) => !stale.has(name));
  const figures = { wanted: stale.size, asAuthor: stale.size - (misses.length - harmed.length), misses };
  if (harmed.length > 0) return { ...figures, outcome: 'harmed', remark: `Changed: ${harmed.join(', ')}` };
  const { compiles, errors } = await workspace.typecheck(after);
  if (compiles) return { ...figures, outcome: 'updated' };
  const hasFailed = exitCode !== 0;
  return { ...figures, outcome: hasFailed ? 'left' : 'silent', remark: (hasFailed && said) || errors };
}

export function scoreStale(library, { only, command }) {
  return inWorkspace(library, async (workspace) => {
    const results = [];
    // These modules are known to compile as they were published.
    const sources = new Map(modulesIn(library, 'kept').map((module) => [module, workspace.original(module)]));
    for (const module of sources.keys()) {
      for (const { form, texts } of staleFormsOf(module, sources)) {
        const label = `${basename(library)}/${form}/${module}`;
        if (!only.test(label) || (await workspace.typecheck(texts)).compiles) continue;
        results.push({ label, form, ...(await score(workspace, texts, command)) });
      }
    }
    return results;
  });
}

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

async function score(workspace, module, before, command) {
  const { after, failed, said } = await workspace.addsig(module, before, [...command, '--update']);
  const original = workspace.original(module);
  const stale = new Set(differences(original, before).map(({ name }) => name));
  const misses = differences(original, after);
  const harmed = misses.map(({ name }) => name).filter((name) => !stale.has(name));
  const figures = { wanted: stale.size, asAuthor: stale.size - (misses.length - harmed.length), misses };
  if (harmed.length > 0) return { ...figures, outcome: 'harmed', remark: `Changed: ${harmed.join(', ')}` };
  const { compiles, errors } = await workspace.typecheck(module, after);
  if (compiles) return { ...figures, outcome: 'updated' };
  return { ...figures, outcome: failed ? 'left' : 'silent', remark: (failed && said) || errors };
}

export function scoreStale(library, { only, command }) {
  return inWorkspace(library, async (workspace) => {
    const results = [];
    // These modules are known to compile as they were published.
    for (const module of modulesIn(library, 'kept')) {
      for (const { form, text } of staleFormsOf(workspace.original(module))) {
        const label = `${basename(library)}/${form}/${module}`;
        if (!only.test(label) || (await workspace.compiles(module, text))) continue;
        results.push({ label, form, ...(await score(workspace, module, text, command)) });
      }
    }
    return results;
  });
}

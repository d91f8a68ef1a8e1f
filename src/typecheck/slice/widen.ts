import { isCompileError } from '../../errors';
import type { Declaration } from '../../syntax/declarations';
import type { Recovery } from '../recover';
import { declarationsWith, type Workbench } from '../scratch-module';
import type { Focus } from './contents';
import { SlicedBench, ThinSlice } from './slice';

/**
 * Recovers a slice of a module, and widens it until its types are those of the whole. Which bindings take their
 * type from their uses is for GHC to say, and few do, so the first slice assumes that there is none.
 */
export async function recoverSliced(
  whole: Workbench,
  wanted: Declaration[],
  recoverOn: (bench: SlicedBench) => Promise<Recovery>,
): Promise<{ bench: SlicedBench; recovery: Recovery }> {
  const focus: Focus = { wanted, restricted: [], spared: [], keepsNames: false };
  for (let bench = new SlicedBench(whole, focus); ;) {
    try {
      const recovery = await recoverOn(bench);
      const restricted = restrictedIn(recovery);
      focus.restricted.push(...restricted);
      const wider = restricted.length > 0 ? new SlicedBench(whole, focus) : bench;
      if (wider.size === bench.size) return { bench, recovery };
      bench = wider;
    } catch (error) {
      // The whole module has the last word on what is wrong with it.
      if (isCompileError(error) && !bench.isWhole) throw new ThinSlice();
      if (!(error instanceof ThinSlice)) throw error;
      const isStuck = error.missing.every((declaration) => focus.spared.includes(declaration));
      if (isStuck) throw error;
      focus.spared.push(...error.missing);
      bench = new SlicedBench(whole, focus);
    }
  }
}

/** The bindings under the monomorphism restriction, and those whose errors may come of it. */
export function restrictedIn({ findings, lifts, casualties }: Recovery): Declaration[] {
  return [
    ...declarationsWith(findings, ({ says }) => says.kind === 'restriction'),
    // Under MonoLocalBinds, GHC 9.0 gives a function the type of its uses too, and `Any` if the slice has none.
    ...declarationsWith(
      findings,
      ({ says }) => says.kind === 'missing-signature' && /Types\.Any\b/.test(says.type),
    ),
    ...declarationsWith([...casualties.values()], ({ says }) => says.kind === 'ambiguous-type'),
    ...lifts.map(({ clause }) => clause),
  ];
}

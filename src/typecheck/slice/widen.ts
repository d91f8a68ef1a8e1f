import { isCompileError } from '../../errors';
import { hasPlaceholder } from '../../ghc-versions/names';
import type { Declaration } from '../../syntax/declarations';
import type { Recovery } from '../recover';
import { declarationsWith, restrictedDeclarations, type ScratchModule } from '../scratch-module';
import type { SliceTarget } from './contents';
import { Slice, SliceTooSmallError } from './slice';

/**
 * Runs recovery on a slice, and widens the slice until it gives the same types as the whole module. Only GHC
 * can tell which bindings take their type from their uses. Few do, so the first slice assumes that none does.
 */
export async function recoverSliced(
  whole: ScratchModule,
  wanted: Declaration[],
  recoverOn: (scratch: Slice) => Promise<Recovery>,
  keepsNames = false,
): Promise<{ scratch: Slice; recovery: Recovery }> {
  const target: SliceTarget = { wanted, restricted: [], alsoKept: [], keepsNames };
  for (let scratch = new Slice(whole, target); ;) {
    try {
      const recovery = await recoverOn(scratch);
      const restricted = restrictedIn(recovery);
      target.restricted.push(...restricted);
      const wider = restricted.length > 0 ? new Slice(whole, target) : scratch;
      if (wider.size === scratch.size && wider.cuts.length === scratch.cuts.length) {
        return { scratch, recovery };
      }
      scratch = wider;
    } catch (error) {
      // The cuts may have caused the error, so only report one that the whole module has.
      if (isCompileError(error) && !scratch.isWhole) throw new SliceTooSmallError();
      if (!(error instanceof SliceTooSmallError)) throw error;
      const isStuck = error.missing.every((declaration) => target.alsoKept.includes(declaration));
      if (isStuck) throw error;
      target.alsoKept.push(...error.missing);
      scratch = new Slice(whole, target);
    }
  }
}

/** The bindings under the monomorphism restriction, and those whose errors it may have caused. */
export function restrictedIn({ diagnostics, overrides, stubbed }: Recovery): Declaration[] {
  return [
    ...restrictedDeclarations(diagnostics),
    // Under MonoLocalBinds, GHC 9.0 gives a function the type of its uses too, and `Any` if the slice has none.
    ...declarationsWith(
      diagnostics,
      ({ content }) => content.kind === 'missing-signature' && hasPlaceholder(content.type),
    ),
    ...declarationsWith([...stubbed.values()], ({ content }) => content.kind === 'ambiguous-type'),
    ...overrides.map(({ clause }) => clause),
  ];
}

/** Undefined if the work finds that its module, or the slice of it, is too broken to typecheck. */
export async function ifItCompiles<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof SliceTooSmallError || isCompileError(error)) return undefined;
    throw error;
  }
}

import { isCompileError } from '../../errors';
import { hasPlaceholder } from '../../ghc-versions/names';
import type { Declaration } from '../../syntax/declarations';
import type { Recovery } from '../recover';
import { declarationsWith, restrictedDeclarations, type ScratchModule } from '../scratch-module';
import type { SliceTarget } from './contents';
import { Slice, SliceTooSmallError } from './slice';

/** Work that has asked for more declarations so many times is cheaper on the whole module. */
const MAX_REQUESTS = 3;

export interface RecoveredSlice {
  scratch: Slice;
  recovery: Recovery;
}

/**
 * Runs some work on a slice that gives the same types as the whole module. Whenever something turns out to be missing,
 * this widens the slice and starts the work again. It throws a `SliceTooSmallError` if widening does not help.
 */
export async function onSlice<Result>(
  whole: ScratchModule,
  { wanted, keepsNames }: Pick<SliceTarget, 'wanted' | 'keepsNames'>,
  recoverOn: (scratch: Slice) => Promise<Recovery>,
  work: (recovered: RecoveredSlice) => Result | Promise<Result>,
): Promise<Result> {
  // Only GHC can tell which bindings take their type from their uses. Few do, so the first slice assumes none.
  const target: SliceTarget = { wanted: [...wanted], restricted: [], alsoKept: [], keepsNames };
  let requests = 0;
  for (let scratch = new Slice(whole, target); ;) {
    try {
      const recovery = await recoverOn(scratch).catch((error: unknown) => {
        // The cuts may have caused the error, so it is only reported if the whole module has it too.
        throw isCompileError(error) && !scratch.isWhole ? new SliceTooSmallError() : error;
      });
      const restricted = restrictedIn(recovery);
      target.restricted.push(...restricted);
      const wider = restricted.length > 0 ? new Slice(whole, target) : scratch;
      if (wider.size === scratch.size && wider.cuts.length === scratch.cuts.length) {
        return await work({ scratch, recovery });
      }
      scratch = wider;
    } catch (error) {
      if (!(error instanceof SliceTooSmallError)) throw error;
      const present = target[error.role];
      if (error.missing.every((declaration) => present.includes(declaration))) throw error;
      if (error.role === 'wanted' && ++requests > MAX_REQUESTS) throw error;
      present.push(...error.missing);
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

import { unique } from '../collections';
import { withoutOuterForall } from './tidy';
import { partsOf, type Type } from './type';

/**
 * The extensions that change how this type is lexed, such as MagicHash for `Int#`. Without them GHC misreads the type,
 * so its error would not suggest the extension.
 */
export function lexicalExtensions(type: Type): string[] {
  return unique(
    partsOf(type).flatMap((part) => {
      if (part.kind === 'name' && /\w#+$/.test(part.base)) return ['MagicHash'];
      if (part.kind === 'implicit') return ['ImplicitParams'];
      if (part.kind === 'function' && part.multiplicity) return ['LinearTypes'];
      if (part.kind !== 'brackets' || part.opening !== '(#') return [];
      return [part.separator === '|' ? 'UnboxedSums' : 'UnboxedTuples'];
    }),
  );
}

/** The extension that lets a type's `forall` be written. */
export function forallExtension(type: Type): string {
  const isHigherRank = partsOf(withoutOuterForall(type)).some((part) => part.kind === 'forall');
  return isHigherRank ? 'RankNTypes' : 'ExplicitForAll';
}

/** Whether an extension only allows more programs, so that enabling it cannot break or change existing code. */
export function isConservativeExtension(extension: string): boolean {
  return extension === 'FlexibleContexts' || extension === 'RankNTypes';
}

import { unique } from '../collections';
import { withoutOuterForall } from './tidy';
import { partsOf, type Type } from './type';

/** Extensions without which the type would not even be read as meant, so that GHC could give no hint. */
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

/** Whether all code that compiles without an extension compiles with it, and means the same. */
export function onlyPermits(extension: string): boolean {
  return extension === 'FlexibleContexts' || extension === 'RankNTypes';
}

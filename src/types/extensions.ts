import { unique } from '../collections';
import { withoutOuterForall } from './tidy';
import { partsOf, type Type } from './type';

/** Extensions that only let more types be written. Where GHC offers a choice, the earlier one is the milder. */
const HINTED = [
  'DataKinds',
  'FlexibleContexts',
  'TypeOperators',
  'ExplicitNamespaces',
  'KindSignatures',
  'PolyKinds',
  'ConstraintKinds',
  'QuantifiedConstraints',
  'RankNTypes',
  'TypeFamilies',
  'TypeApplications',
  'ImpredicativeTypes',
  'LinearTypes',
];

/** The extension that GHC's complaint about `type` asks for, if it is one that a signature may bring. */
export function hintedExtension(message: string, type: Type): string | undefined {
  if (/explicit[- ]forall/i.test(message)) {
    const isHigherRank = partsOf(withoutOuterForall(type)).some((part) => part.kind === 'forall');
    return isHigherRank ? 'RankNTypes' : 'ExplicitForAll';
  }
  const words = new Set(message.split(/\W+/));
  return HINTED.find((extension) => words.has(extension));
}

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

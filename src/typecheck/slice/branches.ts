import { conditionOf } from '../../syntax/configurations';
import type { Declaration } from '../../syntax/declarations';
import { blankRanges } from '../../syntax/edits';
import type { Import } from '../../syntax/imports';
import type { SourceModule } from '../../syntax/module';
import type { Branch } from '../../syntax/preprocessor';
import type { ScratchModule } from '../scratch-module';
import { Slice } from './slice';

/**
 * The CPP branches that can affect the types of the `wanted` declarations, or of any if that is undefined.
 */
export function branchesThatMatter(whole: ScratchModule, wanted: Declaration[] | undefined): Branch[] {
  const { module } = whole;
  if (module.branches.length === 0 || !whole.hasExtension('CPP')) return [];
  const cuts = wanted
    ? new Slice(whole, { wanted, restricted: [], alsoKept: [], keepsNames: false }).cuts
    : [];
  const remaining = blankRanges(module.code, cuts);
  // A conditional import with no alternative in another branch cannot change a type. It can only make a name
  // unknown or ambiguous. An import of Prelude always has an alternative: the implicit import.
  const harmless = module.imports.filter(
    (entry) => entry.module !== 'Prelude' && !hasAlternative(module, entry),
  );
  const relevant = blankRanges(remaining, harmless);
  return module.branches.filter(
    ({ conditional: { start, end } }) =>
      relevant.slice(start, end).trim() !== '' ||
      /^#\s*(define|undef|include)/m.test(module.program.slice(start, end)),
  );
}

/** Whether a CPP condition around an import, or inside its list, has code in an opposite branch. */
function hasAlternative({ branches, code }: SourceModule, entry: Import): boolean {
  const testsOf = ({ conditional }: Branch): string[] =>
    branches.flatMap((one) => (one.conditional === conditional && conditionOf(one)?.test) || []);
  const own = branches.filter(({ start, end }) => start < entry.end && entry.start < end);
  return own.some((branch) =>
    branches.some(
      (other) =>
        JSON.stringify(conditionOf(other)) !== JSON.stringify(conditionOf(branch)) &&
        testsOf(other).some((test) => testsOf(branch).includes(test)) &&
        code.slice(other.start, other.end).trim() !== '',
    ),
  );
}

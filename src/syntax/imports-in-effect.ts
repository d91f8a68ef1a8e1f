import { conditionOf } from './configurations';
import { admits, type Import } from './imports';
import { hasExtension } from './language';
import type { SourceModule } from './module';
import { type Branch, branchesAround } from './preprocessor';

export const IMPLICIT_PRELUDE: Import = {
  module: 'Prelude',
  qualifier: 'Prelude',
  qualified: false,
  hiding: false,
  isBoot: false,
  start: 0,
  end: 0,
};

/** A module's imports, with the one of the Prelude that goes without saying. */
export function importsInEffect(module: SourceModule, language: string[]): Import[] {
  const isImplicit = module.name !== 'Prelude' && hasExtension(module, language, 'ImplicitPrelude');
  const hasPrelude = module.imports.some(
    (entry) => entry.module === 'Prelude' && !module.isConditional(entry.start),
  );
  return isImplicit && !hasPrelude ? [...module.imports, IMPLICIT_PRELUDE] : module.imports;
}

/** The imports of a name that some configuration of the preprocessor drops while it keeps the code at an offset. */
export function possiblyAbsentImports(module: SourceModule, offset: number, name: string): Import[] {
  if (module.branches.length === 0) return [];
  const conditions = branchesAround(module.branches, offset).map((branch) =>
    conditionsLeadingTo(module, branch),
  );
  const admitting = module.imports.filter((entry) => admits(entry, name));
  const isInEveryBranch = ({ qualified, qualifier }: Import, { conditional }: Branch): boolean => {
    const alike = admitting.filter((entry) => (qualified ? entry.qualifier === qualifier : !entry.qualified));
    const branches = module.branches.filter((branch) => branch.conditional === conditional);
    return (
      branches.some((branch) => !conditionOf(branch)) &&
      branches.every(({ start, end }) => alike.some((entry) => start < entry.start && entry.start < end))
    );
  };
  // An import of the Prelude under a condition takes the place of the implicit one there.
  const preludes = module.imports.filter((entry) => entry.module === 'Prelude');
  const isSameBranch = (one: Import, other: Import): boolean =>
    branchesAround(module.branches, one.start).at(-1) === branchesAround(module.branches, other.start).at(-1);
  const losesPrelude = preludes.some(
    (entry) =>
      !preludes.some((other) => isSameBranch(entry, other) && !other.qualified && admits(other, name)),
  );
  const conditional = module.imports.filter((entry) => {
    // The list of an import may have conditional entries of its own.
    const listed = entry.list?.items.find((item) => item.name === name && !entry.hiding) ?? entry;
    return branchesAround(module.branches, listed.start).some(
      (branch) =>
        !conditions.includes(conditionsLeadingTo(module, branch)) && !isInEveryBranch(entry, branch),
    );
  });
  return losesPrelude ? [...conditional, IMPLICIT_PRELUDE] : conditional;
}

/** The conditions that lead to a branch. Two branches with the same ones are kept or dropped together. */
function conditionsLeadingTo(module: SourceModule, { conditional, start }: Branch): string {
  return module.branches
    .filter((branch) => branch.conditional === conditional && branch.start <= start)
    .map((branch) => JSON.stringify(conditionOf(branch) ?? 'else'))
    .join('\n');
}

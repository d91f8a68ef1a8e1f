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

/** A module's imports, including the implicit import of the Prelude if it has one. */
export function importsInEffect(module: SourceModule, language: string[]): Import[] {
  const isImplicit = module.name !== 'Prelude' && hasExtension(module, language, 'ImplicitPrelude');
  const hasPrelude = module.imports.some(
    (entry) => entry.module === 'Prelude' && !module.isConditional(entry.start),
  );
  return isImplicit && !hasPrelude ? [...module.imports, IMPLICIT_PRELUDE] : module.imports;
}

/**
 * The imports that code at `offset` cannot rely on for `name`, because some CPP configuration keeps the code but drops
 * the import. If every branch of an `#if` with an `#else` imports the name, those imports are reliable.
 */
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
  // A conditional `import Prelude hiding (name)` switches off the implicit import in that configuration.
  const preludes = module.imports.filter((entry) => entry.module === 'Prelude');
  const isSameBranch = (one: Import, other: Import): boolean =>
    branchesAround(module.branches, one.start).at(-1) === branchesAround(module.branches, other.start).at(-1);
  const losesPrelude = preludes.some(
    (entry) =>
      !preludes.some((other) => isSameBranch(entry, other) && !other.qualified && admits(other, name)),
  );
  const conditional = module.imports.filter((entry) => {
    // A single entry of an import list may be inside an `#if`, even when the import is not.
    const listed = entry.list?.items.find((item) => item.name === name && !entry.hiding) ?? entry;
    return branchesAround(module.branches, listed.start).some(
      (branch) =>
        !conditions.includes(conditionsLeadingTo(module, branch)) && !isInEveryBranch(entry, branch),
    );
  });
  return losesPrelude ? [...conditional, IMPLICIT_PRELUDE] : conditional;
}

/**
 * A key made of the conditions of a branch and of the earlier branches of its conditional. Two branches with the same
 * key are kept or dropped together.
 */
function conditionsLeadingTo(module: SourceModule, { conditional, start }: Branch): string {
  return module.branches
    .filter((branch) => branch.conditional === conditional && branch.start <= start)
    .map((branch) => JSON.stringify(conditionOf(branch) ?? 'else'))
    .join('\n');
}

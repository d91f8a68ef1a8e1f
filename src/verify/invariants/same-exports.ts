// Invariant: the module exports the same things as before.

import { Definitions } from '../../syntax/definitions';
import type { TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { ScratchModule } from '../../typecheck/scratch-module';
import { named } from '../../types/type';
import { type Violation, violation } from './violation';

/** Whether a new import can add exports, as it can with `module M`, or `C (..)` for an imported class. */
export function exportsFollowImports(module: SourceModule): boolean {
  const { items = [], modules = [] } = module.exports ?? {};
  const own = new Definitions(module);
  return (
    modules.some((name) => name !== module.name) ||
    items.some(({ name, children }) => children?.includes('..') && !own.defines(named(name)))
  );
}

/**
 * Reports names that are exported with the `after` edits only. Imports only grow, so no export can be lost.
 */
export async function addedExports(
  scratch: ScratchModule,
  before: TextEdit[],
  after: TextEdit[],
): Promise<Violation[]> {
  const { module, compiler } = scratch;
  const known = new Set(await compiler.exportsOf(scratch.prepareCheck(before).copy));
  const added = (await compiler.exportsOf(scratch.prepareCheck(after).copy)).filter(
    (name) => !known.has(name),
  );
  if (added.length === 0) return [];
  const consequence = `the import that it needs would make the module export ${added.join(', ')} too; spell out the export list`;
  return [violation(module, module.header?.start ?? 0, consequence)];
}

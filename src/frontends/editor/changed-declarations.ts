// Works out from two versions of a module which signatures the edits between them may have made stale.

import { unique } from '../../collections';
import type { Request } from '../../request';
import type { Declaration } from '../../syntax/declarations';
import type { SourceModule } from '../../syntax/module';

export type Scope = Pick<Request, 'selection' | 'followsUsers'>;

/** Returns what an update must look at, or undefined if the edits cannot have made a signature stale. */
export function scopeOfChanges(before: SourceModule, after: SourceModule): Scope | undefined {
  const changed = [...onlyIn(before, after), ...onlyIn(after, before)];
  // A new body under the same signature cannot affect the users, and an import only affects this module.
  const followsUsers = changed.some(({ kind, names }) =>
    kind === 'binding' ? !names.every((name) => after.hasSignature(name)) : kind !== 'import',
  );
  // A type, a class, an instance or an import may affect any signature.
  if (changed.some(({ names }) => names.length === 0)) return { selection: { kind: 'all' }, followsUsers };
  const names = definedIn(
    after,
    changed.flatMap((one) => one.names),
  );
  return names.length > 0 ? { selection: { kind: 'names', names }, followsUsers } : undefined;
}

/** Widens a scope so that it covers these bindings too. */
export function withNames(scope: Scope, names: string[], module: SourceModule): Scope {
  const { selection } = scope;
  if (selection.kind !== 'names') return scope;
  return { ...scope, selection: { kind: 'names', names: definedIn(module, [...selection.names, ...names]) } };
}

function definedIn(module: SourceModule, names: string[]): string[] {
  return unique(names).filter((name) => module.clausesOf(name).length > 0);
}

function onlyIn(module: SourceModule, other: SourceModule): Declaration[] {
  const known = new Set(other.declarations.map((one) => codeOf(other, one)));
  return module.declarations.filter((one) => !known.has(codeOf(module, one)));
}

/** Returns a declaration's code without its comments and blank lines. */
function codeOf(module: SourceModule, declaration: Declaration): string {
  return module.codeOf(declaration).replace(/\s*\n/g, '\n');
}

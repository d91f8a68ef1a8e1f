// Reads from the text alone what a type that is gone may be called now.

import type { Declaration } from '../../../syntax/declarations';
import { Definitions } from '../../../syntax/definitions';
import type { ListItem } from '../../../syntax/imports';
import type { SourceModule } from '../../../syntax/module';
import type { ProjectModules } from '../../../typecheck/project-modules';
import { type Name, named, type Type } from '../../../types/type';

/** The item of an import list that has a name, and the module that it is from. */
export function importOf(module: SourceModule, { base }: Name): { from: string; item: ListItem } | undefined {
  return module.imports
    .flatMap(({ module: from, list, hiding }) =>
      (hiding ? [] : (list?.items ?? [])).map((item) => ({ from, item })),
    )
    .find(({ item }) => item.name === base);
}

/**
 * The data types that no signature mentions, of this module or of the one that the old name is imported from. If the
 * module uses the constructors or fields of some of them, just those.
 */
export function unmentionedTypes(project: ProjectModules, module: SourceModule, name: Name): Type[] {
  const imported = project.find(importOf(module, name)?.from ?? '');
  const home = imported ? project.read(imported) : module;
  const wordsIn = (...kinds: Declaration['kind'][]): Set<string> =>
    new Set(
      module.declarations.filter(({ kind }) => kinds.includes(kind)).flatMap((one) => module.wordsOf(one)),
    );
  const [mentioned, used] = [wordsIn('signature', 'import'), wordsIn('binding', 'instance')];
  const all = home.declarations
    .filter(({ node }) => node?.type === 'data_type' || node?.type === 'newtype')
    .map((declaration) => new Definitions(home).namesIn(declaration))
    .filter(([base = '']) => !mentioned.has(base));
  const inUse = imported ? all.filter(([, ...members]) => members.some((one) => used.has(one))) : [];
  return (inUse.length > 0 ? inUse : all).map(([base = '']) => named(base, home.name));
}

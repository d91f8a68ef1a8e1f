// An update as a whole: the helpers that a module imports, the module itself, and then its importers.

import type { OtherFile, SkipCause } from '../../request';
import type { Wanted } from '../../selection/selection';
import type { EditSet } from '../../verify/edit-set';
import { generaliseImportedHelpers } from './imported-helpers';
import { type BrokenImporter, updateImporters } from './importers';
import { fileOf, type ProjectView } from './project-view';
import { mayBeStale, updateStale } from './update';

export interface ProjectUpdate {
  /** The module's own edits. It is a new edit set if an imported module has changed. */
  editSet: EditSet;
  otherFiles: OtherFile[];
}

export async function updateAcrossModules(
  first: EditSet,
  wanted: Wanted,
  project: ProjectView,
): Promise<ProjectUpdate> {
  const hasWork =
    wanted.updatableInside.length > 0 && (mayBeStale(first) || (wanted.followed ?? []).length > 0);
  if (!hasWork) return { editSet: first, otherFiles: [] };
  const { module } = first.scratch;
  const helpers = await generaliseImportedHelpers(first, wanted, project);
  if (helpers.length > 0) {
    const editSet = await project.after(helpers.map(fileOf)).open(module);
    const otherFiles = await updateWithImporters(editSet, helpers, wanted, project);
    if (otherFiles) return { editSet, otherFiles };
  }
  return { editSet: first, otherFiles: (await updateWithImporters(first, [], wanted, project)) ?? [] };
}

/**
 * A change that breaks an importer is vetoed, and the update starts again without it. Returns undefined, and leaves the
 * edit set as it was, if the change to blame is one of a helper.
 */
async function updateWithImporters(
  editSet: EditSet,
  helpers: EditSet[],
  wanted: Wanted,
  project: ProjectView,
): Promise<OtherFile[] | undefined> {
  const vetoes = new Map<string, SkipCause>();
  let importers: OtherFile[] | undefined;
  for (let count = -1; !importers && count < vetoes.size;) {
    count = vetoes.size;
    await reload(editSet);
    await editSet.transaction(async () => {
      await updateStale(editSet, wanted, project.settingFor(editSet, vetoes));
      const outcome = await updateImporters([...helpers, editSet], wanted.followed ?? [], project);
      if (Array.isArray(outcome)) importers = outcome;
      else for (const [name, cause] of vetoesFor(outcome, editSet)) vetoes.set(name, cause);
      return importers !== undefined;
    });
  }
  await reload(editSet);
  return importers && [...helpers.map(fileOf), ...importers];
}

/** Wording looks names up in the latest load, which may have been of another module. If not, this costs nothing. */
async function reload(editSet: EditSet): Promise<void> {
  await editSet.check([]);
}

function vetoesFor({ names, error }: BrokenImporter, editSet: EditSet): [string, SkipCause][] {
  return editSet
    .result()
    .signatures.filter(({ name }) => names.includes(name))
    .map(({ name, text }) => [
      name,
      { reason: 'breaks-users', message: `${text} would fit, but break ${error}` },
    ]);
}

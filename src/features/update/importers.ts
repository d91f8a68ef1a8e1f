// Follows an update into the modules that import the updated one:
//
//     -- Cell.hs                         -- Table.hs
//     -cell :: a -> String               -row :: [a] -> String
//     +cell :: Show a => a -> String     +row :: Show a => [a] -> String
//      cell x = "[" ++ show x ++ "]"      row = concatMap cell

import { basename } from 'node:path';
import { closure, unique } from '../../collections';
import { isCapitalised } from '../../lexical';
import type { OtherFile } from '../../request';
import type { Declaration } from '../../syntax/declarations';
import type { SourceModule } from '../../syntax/module';
import type { MappedDiagnostic } from '../../typecheck/scratch-module';
import { ifItCompiles } from '../../typecheck/slice/widen';
import type { EditSet } from '../../verify/edit-set';
import { fileOf, type ProjectView } from './project-view';
import { errorsOf } from './trials';
import { type UpdateScope, updateStale } from './update';

/** An importer that compiles now, and that no signature reconciles with the new types of these bindings. */
export interface BrokenImporter {
  names: string[];
  /** GHC's error, with its place. */
  error: string;
}

/** For each word that an importer may be affected by, the bindings of the first modules that are the cause. */
type Causes = Map<string, string[]>;

/** An instance is used without being named, so a changed one affects every declaration. */
const EVERYTHING = '';

/**
 * Updates the importers of some updated modules, each with the updates of those before it in place. The users of the
 * `followed` names are updated even if those have not changed.
 */
export async function updateImporters(
  updated: EditSet[],
  followed: string[],
  before: ProjectView,
): Promise<OtherFile[] | BrokenImporter> {
  const causes: Causes = new Map(followed.map((name) => [name, [name]]));
  for (const editSet of updated) {
    for (const [word, name] of changedWords(editSet)) addCauses(causes, word, [name]);
  }
  if (causes.size === 0) return [];
  const modules = updated.map(({ scratch }) => scratch.module);
  const files: OtherFile[] = [];
  let project = before.after(updated.map(fileOf));
  for (const path of before
    .importersOf(modules)
    .filter((one) => !modules.some((module) => module.path === one))) {
    const module = project.read(path);
    const causesOf = (declaration: Declaration): string[] =>
      unique([EVERYTHING, ...module.wordsOf(declaration)].flatMap((word) => causes.get(word) ?? []));
    const affected = module.declarations.filter((one) => one.kind !== 'import' && causesOf(one).length > 0);
    const editSet = affected.length > 0 ? await ifItCompiles(project.openImporter(module)) : undefined;
    if (!editSet) continue;

    await updateStale(editSet, followingChange(module, affected), project.settingFor(editSet));
    const all = unique(affected.flatMap(causesOf));
    const error = await newError(editSet, before);
    if (error) {
      const own = error.declaration ? causesOf(error.declaration) : [];
      return {
        names: own.length > 0 ? own : all,
        error: `${basename(path)}:${module.lines.lineAt(error.offset)}:\n${error.message}`,
      };
    }
    // An unsigned binding passes a change on without any edit.
    const followers = unsignedUsers(
      module,
      affected.flatMap(({ names }) => names),
    );
    for (const word of [...changedWords(editSet).keys(), ...followers]) addCauses(causes, word, all);
    if (editSet.edits.length === 0) continue;
    files.push(fileOf(editSet));
    project = project.after(files.slice(-1));
  }
  return files;
}

function addCauses(causes: Causes, word: string, names: string[]): void {
  causes.set(word, unique([...(causes.get(word) ?? []), ...names]));
}

/** The bindings whose types have changed and the types that they no longer name, each with a binding to blame. */
function changedWords({ accepted, scratch: { module } }: EditSet): Map<string, string> {
  const words = new Map<string, string>();
  const code = accepted.length > 0 ? module.declarations.filter(({ kind }) => kind !== 'signature') : [];
  const inCode = new Set(code.flatMap((one) => module.wordsOf(one)));
  for (const { name, declaration } of accepted.map(({ draft }) => draft).filter(({ isLocal }) => !isLocal)) {
    const named = module.signaturesOf(name).flatMap((signature) => module.wordsOf(signature));
    const gone = named.filter((word) => isCapitalised(word) && !inCode.has(word));
    const changed = declaration.names.length > 0 ? [name, ...unsignedUsers(module, [name])] : [EVERYTHING];
    for (const word of [...gone, ...changed]) words.set(word, name);
  }
  return words;
}

/** Among these bindings and those that use them, the ones whose types follow from what they use. */
function unsignedUsers(module: SourceModule, names: string[]): string[] {
  const isUnsigned = (name: string): boolean => !module.hasSignature(name);
  const users = (name: string): string[] =>
    module.mentions.usersOf([name]).flatMap((user) => user.names.filter(isUnsigned));
  return [...closure(names, users)].filter(isUnsigned);
}

function followingChange(module: SourceModule, affected: Declaration[]): UpdateScope {
  const clauses = affected.flatMap((one) =>
    one.kind === 'signature' ? one.names.flatMap((name) => module.clausesOf(name)) : one,
  );
  return { updatableInside: clauses, isParticular: false, keepsHelpers: true };
}

/** An error that is left in a declaration which had none before the update. */
async function newError(editSet: EditSet, before: ProjectView): Promise<MappedDiagnostic | undefined> {
  const errors = errorsOf(editSet.recovery);
  const earlier =
    errors.length > 0 ? await ifItCompiles(before.openImporter(editSet.scratch.module)) : undefined;
  const known = new Set(earlier && errorsOf(earlier.recovery).map(({ declaration }) => declaration));
  return earlier && errors.find(({ declaration }) => !known.has(declaration));
}

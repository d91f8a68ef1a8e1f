// Makes a helper in another module more general, for the sake of a caller whose own signature is right:
//
//     -- Util.hs                         -- Main.hs
//     -lastOr :: Int -> [Int] -> Int      main :: IO ()
//     +lastOr :: a -> [a] -> a            main = putStrLn (lastOr "none" ["a"])
//      lastOr = foldl (\_ x -> x)

import { unique } from '../../collections';
import { wordsIn } from '../../lexical';
import { LENIENT_FLAGS } from '../../typecheck/broken-imports';
import { isError } from '../../typecheck/scratch-module';
import { ifItCompiles } from '../../typecheck/slice/widen';
import type { EditSet } from '../../verify/edit-set';
import { addChanges, changesIn } from './changes';
import { cureTest, generaliseHelpers } from './generalise';
import { mayNeedGeneralHelper } from './own-helpers';
import { fileOf, type ProjectView } from './project-view';
import { Search } from './search';
import { type Trial, Trials } from './trials';
import type { Unit } from './units';
import type { UpdateScope } from './update';

/** Returns the edit sets of the imported modules that this changes. */
export async function generaliseImportedHelpers(
  user: EditSet,
  scope: UpdateScope,
  project: ProjectView,
): Promise<EditSet[]> {
  const trials = await Trials.open(user);
  const { module } = user.scratch;
  let broken = [...trials.broken.keys()].filter(
    (unit) =>
      unit.clauses.some((clause) => scope.updatableInside.includes(clause)) &&
      mayNeedGeneralHelper(trials, unit),
  );
  const changed: EditSet[] = [];
  for (const path of project.importsOf(module)) {
    // GHC names the function whose argument or result does not fit.
    const named = unique(
      broken.flatMap((unit) => trials.broken.get(unit) ?? []).flatMap(({ message }) => wordsIn(message)),
    );
    const used = named.filter((word) =>
      broken.some(({ clauses }) => clauses.some((clause) => module.wordsOf(clause).includes(word))),
    );
    if (used.length === 0) break;
    const current = project.after(changed.map(fileOf));
    const imported = current.read(path);
    const names = used.filter((name) => imported.hasSignature(name) && module.clausesOf(name).length === 0);
    const editSet = names.length > 0 ? await ifItCompiles(current.open(imported)) : undefined;
    if (!editSet) continue;

    const isCured = cureTest(broken);
    let cured: Unit[] = [];
    await generaliseFor(editSet, names, current, async ({ edits }) => {
      const compiler = current.compiler.withTexts(new Map());
      compiler.replace(editSet.scratch.prepareCheck([LENIENT_FLAGS, ...edits]).copy);
      const pending = user.scratch.prepareCheck(user.recovery.asWritten?.stubs ?? []);
      const diagnostics = pending.read(await compiler.typecheck(pending.copy));
      const failing = diagnostics.filter(isError).flatMap(({ declaration }) => trials.units.at(declaration));
      const isSuccess = isCured((unit) => failing.includes(unit));
      if (isSuccess) cured = broken.filter((unit) => !failing.includes(unit));
      return isSuccess;
    });
    if (editSet.edits.length === 0) continue;
    changed.push(editSet);
    broken = broken.filter((unit) => !cured.includes(unit));
  }
  return changed;
}

async function generaliseFor(
  editSet: EditSet,
  names: string[],
  project: ProjectView,
  isCured: (trial: Trial) => Promise<boolean>,
): Promise<void> {
  const trials = await Trials.open(editSet);
  const helpers = names
    .flatMap((name) => trials.units.named(name))
    .flatMap((unit) => [unit, ...trials.units.calleesOf(unit)]);
  const general = await generaliseHelpers(trials, unique(helpers), new Set(), isCured);
  const found = general && (await new Search(trials, [], general).run());
  if (!found || 'user' in found) return;
  await addChanges(await changesIn(trials, found), found, { ...project.settingFor(editSet), trials });
}

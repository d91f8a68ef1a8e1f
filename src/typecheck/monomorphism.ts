import { topLevelSlot } from '../edits/signatures';
import { isFatal } from '../ghc/messages/diagnostics';
import type { Declaration } from '../syntax/declarations';
import type { TextEdit } from '../syntax/edits';
import { prefixForm } from '../types/type';
import { declarationsWith, type Finding, isError, type Workbench } from './scratch-module';

/** A partial signature that lifts the monomorphism restriction from one binding. */
export interface Lift {
  name: string;
  clause: Declaration;
  edit: TextEdit;
  /** One that the module has without it. */
  error: Finding;
}

/**
 * `render = show` fails under the monomorphism restriction, while `limit = 10` needs it to take its type from
 * its uses. So this finds just the bindings where lifting it removes one of the errors in `findings`.
 */
export async function findLifts(bench: Workbench, edits: TextEdit[], findings: Finding[]): Promise<Lift[]> {
  const { module } = bench;
  const failures = findings.filter(isFailure);
  const failing = [...declarationsWith(findings, isFailure)];
  const involves = (place: Declaration, name: string): boolean =>
    place.names.includes(name) || module.usesOf(place).includes(name);
  const candidates = [...declarationsWith(findings, ({ says }) => says.kind === 'restriction')].flatMap(
    (clause) => {
      const [name, another] = clause.names;
      if (name === undefined || another !== undefined || module.signaturesOf(name).length > 0) return [];
      const error =
        failures.find(({ declaration }) => declaration && involves(declaration, name)) ?? failures[0];
      const edit = topLevelSlot(module, clause).insert([`${prefixForm(name)} :: _ => _`]);
      return error ? { name, clause, edit, error } : [];
    },
  );
  const curedBy = async (lifts: Lift[]): Promise<Declaration[]> => {
    const outcome =
      lifts.length > 0 ? await bench.check([...edits, ...lifts.map(({ edit }) => edit)]) : findings;
    const stillFailing = declarationsWith(outcome, isFailure);
    return outcome.filter(isFailure).some(isFatal) ? [] : failing.filter((place) => !stillFailing.has(place));
  };

  const failingThemselves = candidates.filter(({ clause }) => failing.includes(clause));
  const curedThemselves = await curedBy(failingThemselves);
  const own = failingThemselves.filter(({ clause }) => curedThemselves.includes(clause));
  if (own.length > 0) return own;

  // A binding that is used at two types fails where it is used.
  const usedIn = (places: Declaration[]): Lift[] =>
    candidates.filter(({ name }) => places.some((place) => involves(place, name)));
  const cured = await curedBy(usedIn(failing));
  let needed = usedIn(cured);
  for (const lift of needed) {
    const others = needed.filter((other) => other !== lift);
    if ((await curedBy(others)).length >= cured.length) needed = others;
  }
  return needed;
}

/** A type that only lacks an extension has been inferred all the same. */
function isFailure(finding: Finding): boolean {
  return isError(finding) && finding.says.kind !== 'lacks-extension';
}

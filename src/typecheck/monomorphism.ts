import { topLevelSlot } from '../edits/signatures';
import { isFatal } from '../ghc/messages/diagnostics';
import type { Declaration } from '../syntax/declarations';
import type { TextEdit } from '../syntax/edits';
import { prefixForm } from '../types/type';
import {
  declarationsWith,
  isError,
  type MappedDiagnostic,
  restrictedDeclarations,
  type ScratchModule,
} from './scratch-module';

/** A partial signature, `name :: _ => _`, that lifts the monomorphism restriction from one binding. */
export interface MonomorphismOverride {
  name: string;
  clause: Declaration;
  edit: TextEdit;
  /** An error that the module has without this override. */
  error: MappedDiagnostic;
}

/**
 * `render = show` fails under the monomorphism restriction, while `limit = 10` needs it to take its type from
 * its uses. So this finds just the bindings where lifting it removes one of the errors in `diagnostics`.
 */
export async function findOverrides(
  scratch: ScratchModule,
  edits: TextEdit[],
  diagnostics: MappedDiagnostic[],
): Promise<MonomorphismOverride[]> {
  const { module } = scratch;
  const failures = diagnostics.filter(isFailure);
  const failing = [...declarationsWith(diagnostics, isFailure)];
  const involves = (place: Declaration, name: string): boolean =>
    place.names.includes(name) || module.usesOf(place).includes(name);
  const candidates = [...restrictedDeclarations(diagnostics)].flatMap((clause) => {
    const [name, another] = clause.names;
    if (name === undefined || another !== undefined || module.hasSignature(name)) return [];
    const error =
      failures.find(({ declaration }) => declaration && involves(declaration, name)) ?? failures[0];
    const edit = topLevelSlot(module, clause).insert([`${prefixForm(name)} :: _ => _`]);
    return error ? { name, clause, edit, error } : [];
  });
  const fixedBy = async (overrides: MonomorphismOverride[]): Promise<Declaration[]> => {
    const outcome =
      overrides.length > 0
        ? await scratch.check([...edits, ...overrides.map(({ edit }) => edit)])
        : diagnostics;
    const stillFailing = declarationsWith(outcome, isFailure);
    return outcome.filter(isFailure).some(isFatal) ? [] : failing.filter((place) => !stillFailing.has(place));
  };

  const failingThemselves = candidates.filter(({ clause }) => failing.includes(clause));
  const fixedThemselves = await fixedBy(failingThemselves);
  const own = failingThemselves.filter(({ clause }) => fixedThemselves.includes(clause));
  if (own.length > 0) return own;

  // A binding that is used at two types fails where it is used.
  const usedIn = (places: Declaration[]): MonomorphismOverride[] =>
    candidates.filter(({ name }) => places.some((place) => involves(place, name)));
  const fixed = await fixedBy(usedIn(failing));
  let needed = usedIn(fixed);
  for (const override of needed) {
    const others = needed.filter((other) => other !== override);
    if ((await fixedBy(others)).length >= fixed.length) needed = others;
  }
  return needed;
}

/** A missing extension is not a failure here, since GHC did infer the type. */
function isFailure(diagnostic: MappedDiagnostic): boolean {
  return isError(diagnostic) && diagnostic.content.kind !== 'lacks-extension';
}

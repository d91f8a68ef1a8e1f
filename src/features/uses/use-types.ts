import { groupBy } from '../../collections';
import type { Wildcard } from '../../ghc/messages/content';
import { isFatal } from '../../ghc/messages/diagnostics';
import { SynonymTable } from '../../scope/synonym-table';
import type { TextEdit } from '../../syntax/edits';
import { isError, type MappedDiagnostic } from '../../typecheck/scratch-module';
import { WildcardAnswers } from '../../typecheck/wildcard-answers';
import { parseTypeIfPossible } from '../../types/parse';
import type { Type } from '../../types/type';
import type { EditSet } from '../../verify/edit-set';
import type { UseSite } from './call-graph';
import type { ImporterCheck } from '../narrow/importer-check';
import { editsOf, type Probe, probesFor } from './probes';

/** GHC reports one syntax error per load. A probe only causes one where tree-sitter misread the code. */
const MAX_ROUNDS = 3;

/** The type at which a site uses its binding, as GHC prints it in the site's module. */
export interface UseType extends Omit<Wildcard, 'type'> {
  type: Type;
  /** The synonym table of the site's module, which can resolve the names in `type`. */
  synonymTable: SynonymTable;
}

/**
 * Asks GHC for the types of all the uses at once. A use gets no answer if it is in an inactive CPP branch, or
 * if its declaration has an error.
 */
export async function askAbout(
  sites: UseSite[],
  pragmas: TextEdit[],
  editSet: EditSet,
  importerCheck: ImporterCheck,
): Promise<Map<UseSite, UseType>> {
  const own = editSet.scratch.module;
  const answers = new Map<UseSite, UseType>();
  let probes = probesFor(sites);
  for (let round = 0; round < MAX_ROUNDS && probes.length > 0; round++) {
    const byModule = groupBy(probes, ({ site }) => site.module);
    const outcome = await importerCheck.check(
      (module) => [...(module === own ? pragmas : []), ...editsOf(module, byModule.get(module) ?? [])],
      async (module, diagnostics) => {
        const scope = await SynonymTable.of(module, editSet.scratch.compiler);
        const found = readAnswers(byModule.get(module) ?? [], diagnostics, module === own);
        await scope.learnAll([...found.values()].map(({ type }) => type));
        for (const [site, answer] of found) answers.set(site, { ...answer, synonymTable: scope });
      },
    );
    const failed = [...outcome.values()].flatMap((diagnostics) => diagnostics.filter(isFatal));
    const sound = probes.filter(({ site }) =>
      failed.every(({ declaration }) => declaration !== site.declaration),
    );
    if (sound.length === probes.length) break;
    probes = sound;
  }
  return answers;
}

function readAnswers(
  probes: Probe[],
  diagnostics: MappedDiagnostic[],
  isRecovered: boolean,
): Map<UseSite, Omit<UseType, 'synonymTable'>> {
  const broken = new Set(diagnostics.filter(isError).map(({ declaration }) => declaration));
  // Broken declarations are not stubbed out in importers, so GHC's guesses for them could affect any answer.
  if (broken.size > 0 && !isRecovered) return new Map();
  const answers = new WildcardAnswers(diagnostics);
  return new Map(
    probes.flatMap(({ site, wildcardEdit }) => {
      const content = broken.has(site.declaration) ? undefined : answers.inEdit(wildcardEdit)[0]?.content;
      const type = content && parseTypeIfPossible(content.type);
      return type ? [[site, { ...content, type }]] : [];
    }),
  );
}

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
import type { ImporterCheck } from './importer-check';
import { editsOf, type Probe, probesFor } from './probes';

/** GHC reports one syntax error a load. A probe makes one only where tree-sitter misread the code. */
const MAX_ROUNDS = 3;

/** The type at which a site uses its binding, as GHC prints it in the site's module. */
export interface UseType extends Omit<Wildcard, 'type'> {
  type: Type;
  /** Knows the type's names. */
  synonymTable: SynonymTable;
}

/** Asks about all sites at once. One gets no answer if it is inactive, or if there is an error around it. */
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
  // Where broken declarations are not stubbed out, their guessed types spread.
  if (broken.size > 0 && !isRecovered) return new Map();
  const answers = new WildcardAnswers(diagnostics);
  return new Map(
    probes.flatMap(({ site, question }) => {
      const content = broken.has(site.declaration) ? undefined : answers.inEdit(question)[0]?.content;
      const type = content && parseTypeIfPossible(content.type);
      return type ? [[site, { ...content, type }]] : [];
    }),
  );
}

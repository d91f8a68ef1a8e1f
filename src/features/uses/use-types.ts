import type { Wildcard } from '../../ghc/messages/content';
import { isFatal } from '../../ghc/messages/diagnostics';
import { SynonymTable } from '../../scope/synonym-table';
import { isError, type MappedDiagnostic, ofKind, type ScratchModule } from '../../typecheck/scratch-module';
import { WildcardAnswers } from '../../typecheck/wildcard-answers';
import { parseTypeIfPossible } from '../../types/parse';
import type { Type } from '../../types/type';
import { isUnsigned, type UseSite } from './call-graph';
import type { Probe } from './probes';

/** The type at which a site uses its binding, as GHC prints it in the site's module. */
export interface UseType extends Omit<Wildcard, 'type'> {
  type: Type;
  /** The synonym table of the site's module, which can resolve the names in `type`. */
  synonymTable: SynonymTable;
  /** The types that GHC may have chosen for it by default. */
  defaults: string[];
}

/**
 * Reads GHC's answers to the probes of one module, which must still be loaded. A use gets no answer if it is in an
 * inactive CPP branch.
 */
export async function readUseTypes(
  { module, compiler }: ScratchModule,
  probes: Probe[],
  diagnostics: MappedDiagnostic[],
): Promise<Map<UseSite, UseType>> {
  const found = new Map<UseSite, UseType>();
  const answers = new WildcardAnswers(diagnostics);
  for (const { site, wildcardEdit } of probes) {
    const content = answers.inEdit(wildcardEdit)[0]?.content;
    const type = content && parseTypeIfPossible(content.type);
    if (!type) continue;
    const synonymTable = await SynonymTable.of(module, compiler);
    await synonymTable.learn(type);
    // Under the monomorphism restriction, the default for an unsigned binding may be reported at any of its uses.
    const defaults = ofKind('defaulting', diagnostics)
      .filter(
        ({ declaration }) =>
          declaration === site.declaration || site.callers.some((one) => !one.local && isUnsigned(one)),
      )
      .map((one) => one.content.type);
    found.set(site, { ...content, type, synonymTable, defaults });
  }
  return found;
}

/**
 * The sites whose probes may have caused an error, so that GHC has to be asked again without them. A probe causes a syntax
 * error where tree-sitter misread the code, and a type error where the use needs a polymorphic type.
 */
export function failedSites(probes: Probe[], diagnostics: MappedDiagnostic[]): UseSite[] {
  const errors = diagnostics.filter(isError);
  return probes
    .filter(({ site, wildcardEdit }) =>
      errors.some((error) =>
        isFatal(error)
          ? error.declaration === site.declaration
          : error.edit === wildcardEdit && error.content.kind === 'impredicative',
      ),
    )
    .map(({ site }) => site);
}

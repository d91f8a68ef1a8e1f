import { unique } from '../../collections';
import { SynonymTable } from '../../scope/synonym-table';
import type { TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { Draft } from '../../typecheck/draft';
import { infer } from '../../typecheck/infer';
import { isError } from '../../typecheck/scratch-module';
import type { Substitution } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { printType } from '../../types/print';
import { subtermsOf } from '../../types/subterms';
import { bodyOf } from '../../types/tidy';
import type { Type } from '../../types/type';
import type { EditSet } from '../../verify/edit-set';
import { narrowableVariables, type NarrowingLimit, narrowType } from '../uses/agree';
import { type Binding, CallGraph, type UseSite } from '../uses/call-graph';
import { ImporterCheck } from './importer-check';
import { overlapTest } from '../../verify/invariants/same-instances';
import { solve, type Usage } from '../uses/solve';
import { translator } from './translate';
import { readUsages } from '../uses/usages';
import { askAbout } from '../uses/use-types';
import type { Visibility } from '../uses/visibility';

/** The result of analysing how the drafts' bindings are used. */
export interface UseAnalysis {
  /** Maps each draft that can be narrowed to its narrowed form. This does not call GHC. */
  narrow(limits: ReadonlyMap<Draft, NarrowingLimit>): Map<Draft, Draft>;
  /** Why a draft is not narrowed, in words for the user. */
  whyGeneral(draft: Draft): string;
  /**
   * Checks the importers against the accepted signatures, and returns the drafts that may have broken one.
   */
  breakingImporters(narrowed: Draft[]): Promise<Draft[]>;
}

export async function analyseUses(
  editSet: EditSet,
  pragmas: TextEdit[],
  visibility: Visibility,
  drafts: Draft[],
): Promise<UseAnalysis> {
  const { module, compiler } = editSet.scratch;
  const inference = infer(module, editSet.recovery);
  const { bindings, targets } = findTargets(editSet, visibility, drafts);
  const isSound = (site: UseSite): boolean =>
    site.module !== module || !inference.whyUnreliable(site.declaration);
  const sites = bindings.flatMap((binding) => (binding.sites?.every(isSound) ? binding.sites : []));
  const importerCheck = new ImporterCheck(
    editSet,
    unique(sites.map((site) => site.module)).filter((one) => one !== module),
  );
  const synonymTable = await SynonymTable.of(module, compiler);

  const answers = await askAbout(sites, pragmas, editSet, importerCheck);
  const translate = translator(module, await importerCheck.unloadImporters());
  const types = new Map([...targets.values()].map(({ binding, type }) => [binding, type]));
  const usages = readUsages(types, answers, translate);
  const uses = [...usages.values()].flatMap((usage) => usage.uses ?? []);
  await synonymTable.learnAll(uses.flatMap(({ values }) => [...values.values()]));
  const keepsInstances = await overlapTest(editSet.scratch, importerCheck.importers, synonymTable);
  const draftOf = new Map([...targets].map(([draft, { binding }]) => [usages.get(binding), draft]));

  const analysis: UseAnalysis = {
    narrow(limits) {
      const limitOf = (usage: Usage): NarrowingLimit => {
        const draft = draftOf.get(usage);
        return (draft && limits.get(draft)) ?? 'any';
      };
      const solution = solve([...usages.values()], limitOf, {
        normalise: (type) => synonymTable.normalise(type),
        keepsInstances,
      });
      return new Map(
        [...solution].flatMap(([usage, values]) => {
          const draft = draftOf.get(usage);
          return draft && values.size > 0 ? [[draft, narrowedDraft(draft, usage.type, values)]] : [];
        }),
      );
    },

    whyGeneral(draft) {
      const binding = targets.get(draft)?.binding;
      if (!binding) return 'only a variable that has a constraint, or that the body ignores, is narrowed';
      if (!binding.sites) return 'it may have uses that addsig cannot see, such as in other packages';
      const uses = usages.get(binding)?.uses;
      if (!uses) return 'the type at one of its uses is not known';
      if (uses.length === 0) return 'nothing uses it';
      return analysis.narrow(new Map()).has(draft)
        ? 'a narrower type would not compile, or would change the program'
        : 'its uses do not agree on a narrower type';
    },

    async breakingImporters(narrowed) {
      const answering = new Set([...answers.keys()].map((site) => site.module));
      const sound = importerCheck.importers.filter((importer) => answering.has(importer));
      if (sound.length === 0) return [];
      const outcome = await importerCheck.check(() => []);
      const broken = sound.filter((importer) => outcome.get(importer)?.some(isError) ?? true);
      if (broken.length === 0) return [];
      await importerCheck.unloadImporters();
      const isUsedIn = (modules: SourceModule[]) => (draft: Draft) =>
        targets.get(draft)?.binding.sites?.some((site) => modules.includes(site.module));
      const suspects = [narrowed.filter(isUsedIn(broken)), narrowed.filter(isUsedIn(sound))];
      return suspects.find(({ length }) => length > 0) ?? narrowed;
    },
  };
  return analysis;
}

/**
 * The general type's extensions are dropped at the top level. Verification adds back any that are still
 * needed.
 */
function narrowedDraft(draft: Draft, general: Type, values: Substitution): Draft {
  const places = subtermsOf({ type: bodyOf(general), path: '' });
  return {
    ...draft,
    inferred: printType(narrowType(general, values)),
    isNarrowed: true,
    extensions: draft.isLocal ? draft.extensions : [],
    sameSpelling: [...values.keys()].map((name) =>
      places.flatMap(({ type, path }) => (type.kind === 'variable' && type.name === name ? path : [])),
    ),
  };
}

/** Finds the drafts that have a narrowable variable, and all the bindings whose uses affect them. */
function findTargets(
  { scratch: { module, compiler }, accepted }: EditSet,
  visibility: Visibility,
  drafts: Draft[],
): { bindings: Binding[]; targets: Map<Draft, { binding: Binding; type: Type }> } {
  const narrowable = new Map(
    drafts.flatMap((draft): [Draft, Type][] => {
      const type = draft.isPattern ? undefined : parseTypeIfPossible(draft.inferred);
      const own = type ? narrowableVariables(type).filter((name) => !draft.variables?.fixed.has(name)) : [];
      return type && own.length > 0 ? [[draft, type]] : [];
    }),
  );
  const fixed = new Set(
    [...accepted.map(({ draft }) => draft), ...drafts.filter((draft) => !narrowable.has(draft))].map(
      ({ name, isLocal, offset }) => `${name} ${isLocal ? offset : ''}`,
    ),
  );
  const graph = new CallGraph(
    visibility,
    compiler,
    (binding) => binding.module === module && fixed.has(`${binding.name} ${binding.local?.start ?? ''}`),
  );
  const targets = new Map(
    [...narrowable].map(([draft, type]) => [draft, { type, binding: graph.add(module, draft) }]),
  );
  return { bindings: graph.bindings, targets };
}

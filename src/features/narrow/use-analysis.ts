import { groupBy, unique } from '../../collections';
import { isFatal } from '../../ghc/messages/diagnostics';
import { SynonymTable } from '../../scope/synonym-table';
import type { TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { Draft } from '../../typecheck/draft';
import { infer } from '../../typecheck/infer';
import { ProjectCheck } from '../../typecheck/project-check';
import type { ProjectModules } from '../../typecheck/project-modules';
import { isError } from '../../typecheck/scratch-module';
import type { Substitution } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { printType } from '../../types/print';
import { subtermsOf } from '../../types/subterms';
import { bodyOf } from '../../types/tidy';
import type { Type } from '../../types/type';
import type { EditSet } from '../../verify/edit-set';
import { overlapTest } from '../../verify/invariants/same-instances';
import { agreedValues, narrowableVariables, type NarrowingLimit, narrowType } from '../uses/agree';
import { type Binding, CallGraph, isUnsigned, type UseSite } from '../uses/call-graph';
import { editsOf, probesFor } from '../uses/probes';
import { solve } from '../uses/solve';
import { readUsages } from '../uses/usages';
import { failedSites, readUseTypes, type UseType } from '../uses/use-types';
import { Visibility } from '../uses/visibility';
import { translator } from './translate';

/** The result of analysing how the drafts' bindings are used. */
export interface UseAnalysis {
  /** Maps each draft that can be narrowed to its narrowed form. This does not call GHC. */
  narrow(limits: ReadonlyMap<Draft, NarrowingLimit>): Map<Draft, Draft>;
  /** Why a draft is not narrowed, in words for the user. */
  whyGeneral(draft: Draft): string;
  /** Checks the importers against the accepted signatures, and returns the drafts that may have broken one. */
  breakingImporters(narrowed: Draft[]): Promise<Draft[]>;
}

export async function analyseUses(
  editSet: EditSet,
  pragmas: TextEdit[],
  project: ProjectModules,
  drafts: Draft[],
): Promise<UseAnalysis> {
  const { module, compiler } = editSet.scratch;
  const inference = infer(module, editSet.recovery);
  const { bindings, targets } = findTargets(editSet, project, drafts);
  const isSound = (site: UseSite): boolean =>
    site.module !== module || !inference.whyUnreliable(site.declaration);
  const sites = bindings.flatMap((one) => (one.hasAllSites && one.sites.every(isSound) ? one.sites : []));
  const importers = unique(sites.map((site) => site.module)).filter((one) => one !== module);
  const synonymTable = await SynonymTable.of(module, compiler);
  const check = new ProjectCheck(project);

  const answers = await askAbout(sites, pragmas, editSet, check);
  const types = new Map([...targets.values()].map(({ binding, type }) => [binding, type]));
  const usages = readUsages(types, answers, translator(project));
  await check.loadedScratchOf(module);
  const uses = [...usages.values()].flatMap((usage) => usage.uses);
  await synonymTable.learnAll(uses.flatMap(({ values }) => [...values.values()]));
  const facts = {
    normalise: (type: Type) => synonymTable.normalise(type),
    keepsInstances: await overlapTest(editSet.scratch, importers, synonymTable),
  };
  const draftOf = new Map([...targets].map(([draft, { binding }]) => [usages.get(binding), draft]));

  const analysis: UseAnalysis = {
    narrow(limits) {
      const solution = solve([...usages.values()], (usage, known) => {
        const draft = draftOf.get(usage);
        const limit = usage.hasAllUses ? ((draft && limits.get(draft)) ?? 'any') : 'none';
        return agreedValues(usage.type, known, limit, facts);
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
      if (!binding.hasAllSites) return 'it may have uses that addsig cannot see, such as in other packages';
      if (!usages.get(binding)?.hasAllUses) return 'the type at one of its uses is not known';
      if (binding.sites.length === 0) return 'nothing uses it';
      return analysis.narrow(new Map()).has(draft)
        ? 'a narrower type would not compile, or would change the program'
        : 'its uses do not agree on a narrower type';
    },

    async breakingImporters(narrowed) {
      const answering = new Set([...answers.keys()].map((site) => site.module));
      const sound = importers.filter((importer) => answering.has(importer));
      if (sound.length === 0) return [];
      const accepted = (one: SourceModule): TextEdit[] => (one === module ? editSet.onTopOfAccepted([]) : []);
      const broken: SourceModule[] = [];
      for await (const load of check.check([module, ...sound], accepted)) {
        const failed = load.filter(({ diagnostics }) => diagnostics?.some(isError) ?? true);
        broken.push(...failed.map(({ scratch }) => scratch.module).filter((one) => one !== module));
      }
      await check.loadedScratchOf(module);
      if (broken.length === 0) return [];
      const isUsedIn = (modules: SourceModule[]) => (draft: Draft) =>
        targets.get(draft)?.binding.sites.some((site) => modules.includes(site.module));
      const suspects = [narrowed.filter(isUsedIn(broken)), narrowed.filter(isUsedIn(sound))];
      return suspects.find(({ length }) => length > 0) ?? narrowed;
    },
  };
  return analysis;
}

/** Asks GHC for the types of all the uses at once. A use gets no answer if its declaration has an error. */
async function askAbout(
  sites: UseSite[],
  pragmas: TextEdit[],
  editSet: EditSet,
  check: ProjectCheck,
): Promise<Map<UseSite, UseType>> {
  const own = editSet.scratch.module;
  const probes = groupBy(probesFor(sites), ({ site }) => site.module);
  const probed = (module: SourceModule): TextEdit[] => {
    const edits = editsOf(module, probes.get(module) ?? []);
    return module === own ? editSet.onTopOfAccepted([...pragmas, ...edits]) : edits;
  };
  const answers = new Map<UseSite, UseType>();
  const failed: UseSite[] = [];
  for await (const load of check.check(sites.length > 0 ? unique([own, ...probes.keys()]) : [], probed)) {
    for (const { scratch, diagnostics = [] } of load) {
      const here = probes.get(scratch.module) ?? [];
      const errors = diagnostics.filter(isError);
      failed.push(...failedSites(here, diagnostics));
      // Broken declarations are not stubbed out in importers, so GHC's guesses for them could affect any answer.
      if (errors.some((error) => isFatal(error) || scratch.module !== own)) continue;
      const sound = here.filter(({ site }) =>
        errors.every((error) => error.declaration !== site.declaration),
      );
      for (const [site, answer] of await readUseTypes(scratch, sound, diagnostics)) answers.set(site, answer);
    }
  }
  const remaining = sites.filter((site) => !failed.includes(site));
  return failed.length > 0 ? askAbout(remaining, pragmas, editSet, check) : answers;
}

/** The general type's extensions are dropped at the top level. Verification adds back any that are still needed. */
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
  project: ProjectModules,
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
  const visibility = new Visibility(project);
  const graph = new CallGraph(visibility, compiler, {
    usersOf: (home, name) => (visibility.isPublic(home, name) ? undefined : visibility.of(home, name)),
    isInferred: (binding) =>
      isUnsigned(binding) &&
      !(binding.module === module && fixed.has(`${binding.name} ${binding.local?.start ?? ''}`)),
  });
  const targets = new Map(
    [...narrowable].map(([draft, type]) => [draft, { type, binding: graph.add(module, draft) }]),
  );
  return { bindings: graph.bindings, targets };
}

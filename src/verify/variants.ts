import type { SkipCause } from '../request';
import { type Configuration, otherConfigurations } from '../syntax/configurations';
import type { Declaration } from '../syntax/declarations';
import { insertion, type TextEdit } from '../syntax/edits';
import { type Branch, branchesAround } from '../syntax/preprocessor';
import { recoverWithImports } from '../typecheck/broken-imports';
import { infer, type Inference, type Unsigned } from '../typecheck/infer';
import { recover, type Recovery, withRecovery } from '../typecheck/recover';
import { isError, type MappedDiagnostic, type ScratchModule } from '../typecheck/scratch-module';
import { branchesThatMatter } from '../typecheck/slice/branches';
import { Slice } from '../typecheck/slice/slice';
import { ifItCompiles, onSlice } from '../typecheck/slice/widen';
import { overlay } from '../typecheck/stubs';
import { canonicalText } from '../types/canonical';
import { parseTypeIfPossible } from '../types/parse';
import { type Proposal, signedBy } from '../wording/proposal';
import { changedDefaults } from './invariants/same-defaults';
import { findNewDiagnostics, type NewDiagnostic } from './new-diagnostics';
import type { Plan } from './plan';

/** The module under another CPP configuration, in which other `#if` branches are active. */
export interface Variant extends Configuration {
  scratch: ScratchModule;
  recovery: Recovery;
  inference: Inference;
  /** Whether the code at this offset is active in this configuration. */
  has(offset: number): boolean;
}

/**
 * Typechecks the module under its other CPP configurations, and returns those that work on this machine. If
 * `wanted` is given, each is sliced down to what those declarations need.
 */
export async function exploreVariants(
  whole: ScratchModule,
  wanted: Declaration[] | undefined,
): Promise<Variant[]> {
  const { module } = whole;
  const varied = branchesThatMatter(whole, wanted);
  if (varied.length === 0) return [];
  const { markers, activeIn } = branchMarkers(whole);
  const open = async (edits: TextEdit[]): Promise<{ scratch: ScratchModule; recovery: Recovery }> => {
    // Broken imports are stubbed only for the current configuration. A module that only another one imports
    // may not exist on this platform at all.
    const recoverOn = (scratch: ScratchModule): Promise<Recovery> =>
      (edits.length > 0 ? recover : recoverWithImports)(
        scratch,
        outsideCuts(scratch, [...edits, ...markers]),
      );
    return wanted
      ? onSlice(whole, { wanted, keepsNames: false }, recoverOn, (recovered) => recovered)
      : { scratch: whole, recovery: await recoverOn(whole) };
  };

  const current = await ifItCompiles(open([]));
  if (!current) return [];
  const variants: Variant[] = [];
  for (const { description, edits } of otherConfigurations(
    module.branches,
    activeIn(current.recovery.diagnostics),
    varied,
  )) {
    // A configuration that does not compile here must not block any signature.
    const opened = await ifItCompiles(open(edits));
    if (!opened || lacksDeclarations(opened.recovery, current.recovery)) continue;
    const active = activeIn(opened.recovery.diagnostics);
    variants.push({
      ...opened,
      description,
      edits: outsideCuts(opened.scratch, edits),
      inference: infer(module, opened.recovery),
      has: (offset) => branchesAround(module.branches, offset).every((branch) => active.has(branch)),
    });
  }
  return variants;
}

/**
 * Edits that reveal which branches are active. Each branch defines a macro, and the end of the file has an
 * unknown pragma under an `#ifdef` for each macro. GHC then warns about the pragmas of the active branches.
 */
export function branchMarkers(scratch: ScratchModule): {
  markers: TextEdit[];
  activeIn: (diagnostics: MappedDiagnostic[]) => Set<Branch>;
  isActive: (diagnostics: MappedDiagnostic[], offset: number) => boolean;
} {
  const { text } = scratch.module;
  const branches = scratch.hasExtension('CPP') ? scratch.module.branches : [];
  const macroOf = (branch: Branch): string => `ADDSIG_BRANCH_${branch.start}`;
  const definitions = branches.map((one) =>
    insertion(one.start + one.directive.length, `\n#define ${macroOf(one)}`),
  );
  const pragmas = new Map(
    branches.map((one) => [
      insertion(text.length, `\n#ifdef ${macroOf(one)}\n{-# ADDSIG_BRANCH #-}\n#endif\n`),
      one,
    ]),
  );
  const activeIn = (diagnostics: MappedDiagnostic[]): Set<Branch> =>
    new Set(diagnostics.flatMap(({ edit }) => (edit && pragmas.get(edit)) ?? []));
  return {
    markers: outsideCuts(scratch, [...definitions, ...pragmas.keys()]),
    activeIn,
    isActive: (diagnostics, offset) =>
      branchesAround(branches, offset).every((one) => activeIn(diagnostics).has(one)),
  };
}

function outsideCuts(scratch: ScratchModule, edits: TextEdit[]): TextEdit[] {
  const cuts = scratch instanceof Slice ? scratch.cuts : [];
  return edits.filter((edit) => !cuts.some(({ start, end }) => start < edit.start && edit.start < end));
}

/**
 * Whether an import, type or instance had to be stubbed in this configuration only. Its errors then say
 * nothing about the platform that it is meant for.
 */
function lacksDeclarations(variant: Recovery, current: Recovery): boolean {
  return [...variant.stubbed.keys()].some((one) => one.kind !== 'binding' && !current.stubbed.has(one));
}

/**
 * A reason to skip a binding, if its type differs in a variant where a signature at `slot` would be active.
 */
export function varianceOf(variants: Variant[], binding: Unsigned, slot: number): SkipCause | undefined {
  const canonical = ({ type }: Unsigned): string => {
    const parsed = parseTypeIfPossible(type);
    return parsed ? canonicalText(parsed) : type;
  };
  for (const variant of variants.filter((one) => one.has(slot))) {
    const other = variant.inference.unsigned.find(({ name }) => name === binding.name);
    if (other && !other.unreliable && canonical(other) !== canonical(binding)) {
      return { reason: 'varies-with-cpp', message: `on ${variant.description} its type is ${other.type}` };
    }
  }
  return undefined;
}

/**
 * The diagnostics that a plan adds in one variant. Bindings that are inactive or broken there are left out.
 */
export async function newDiagnosticsIn(
  variant: Variant,
  plan: Plan,
  pending: Proposal[],
): Promise<NewDiagnostic[]> {
  const { scratch, recovery, inference } = variant;
  const isActive = ({ draft }: Proposal): boolean =>
    variant.has(draft.offset) && !inference.whyUnreliable(draft.declaration);
  const unreliableNames = new Set(
    inference.unsigned.flatMap(({ name, unreliable }) => (unreliable ? name : [])),
  );
  const applicable = new Set(
    [...plan.signatures.keys()].filter(
      (one) => one.draft.isPartOfUpdate ?? (isActive(one) && !unreliableNames.has(one.draft.name)),
    ),
  );
  const edits = plan.edits.filter((edit) => plan.ownersOf(edit).some((owner) => applicable.has(owner)));
  if (!pending.some((proposal) => applicable.has(proposal))) return [];

  const diagnostics = await ifItCompiles(
    scratch.check(withRecovery(overlay(variant.edits, edits), recovery, signedBy(applicable))),
  );
  if (!diagnostics) return [];
  const errors = findNewDiagnostics(scratch.module, pending, recovery.diagnostics, diagnostics).filter(
    isError,
  );
  const isComparable = errors.length === 0 && !recovery.diagnostics.some(isError);
  const newDiagnostics = isComparable
    ? changedDefaults(scratch.module, pending, recovery.diagnostics, diagnostics)
    : errors;
  return newDiagnostics.map((newDiagnostic) => ({ ...newDiagnostic, configuration: variant.description }));
}

import { isCompileError } from '../errors';
import type { Refusal } from '../request';
import { type Configuration, otherConfigurations } from '../syntax/configurations';
import type { Declaration } from '../syntax/declarations';
import { insertion, type TextEdit } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import { type Branch, branchesAround } from '../syntax/preprocessor';
import { recoverWithImports } from '../typecheck/broken-imports';
import { infer, type Inference, type Unsigned } from '../typecheck/infer';
import { recover, type Recovery, scaffold } from '../typecheck/recover';
import { isError, type Workbench } from '../typecheck/scratch-module';
import { branchesThatMatter } from '../typecheck/slice/branches';
import { SlicedBench, ThinSlice } from '../typecheck/slice/slice';
import { recoverSliced } from '../typecheck/slice/widen';
import { overlay } from '../typecheck/stubs';
import { essenceOf } from '../types/canonical';
import { parseTypeIfPossible } from '../types/parse';
import { type Proposal, signedBy } from '../wording/proposal';
import { changedDefaults } from './invariants/same-defaults';
import { isUpdate, type Objection, objectionsTo } from './new-diagnostics';
import type { Plan } from './plan';

/** The module as another configuration of the preprocessor has it. */
export interface Variant extends Configuration {
  bench: Workbench;
  recovery: Recovery;
  inference: Inference;
  /** Whether it keeps the code at an offset. */
  has(offset: number): boolean;
}

/** Those of the module's other configurations that can be typechecked here. With `wanted`, each is sliced for those. */
export async function exploreVariants(
  whole: Workbench,
  wanted: Declaration[] | undefined,
): Promise<Variant[]> {
  const { module } = whole;
  const varied = branchesThatMatter(whole, wanted);
  if (varied.length === 0) return [];
  const { markers, activeIn } = survey(module);
  const open = async (edits: TextEdit[]): Promise<{ bench: Workbench; recovery: Recovery }> => {
    // A module that only another configuration imports may be missing or broken, and is not worth mending.
    const recoverOn = (bench: Workbench): Promise<Recovery> =>
      (edits.length > 0 ? recover : recoverWithImports)(bench, outsideCuts(bench, [...edits, ...markers]));
    return wanted
      ? recoverSliced(whole, wanted, recoverOn)
      : { bench: whole, recovery: await recoverOn(whole) };
  };

  const present = await unlessStuck(open([]));
  if (!present) return [];
  const variants: Variant[] = [];
  for (const { description, edits } of otherConfigurations(
    module.branches,
    activeIn(present.recovery),
    varied,
  )) {
    const opened = await unlessStuck(open(edits));
    if (!opened || lacksFoundations(opened.recovery, present.recovery)) continue;
    const active = activeIn(opened.recovery);
    variants.push({
      ...opened,
      description,
      edits: outsideCuts(opened.bench, edits),
      inference: infer(module, opened.recovery),
      has: (offset) => branchesAround(module.branches, offset).every((branch) => active.has(branch)),
    });
  }
  return variants;
}

/** Edits that make GHC tell which branches it sees. Each defines a macro, for which an unknown pragma follows at the end. */
function survey({ branches, text }: SourceModule): {
  markers: TextEdit[];
  activeIn: (recovery: Recovery) => Set<Branch>;
} {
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
  return {
    markers: [...definitions, ...pragmas.keys()],
    activeIn: ({ findings }) => new Set(findings.flatMap(({ edit }) => (edit && pragmas.get(edit)) ?? [])),
  };
}

function outsideCuts(bench: Workbench, edits: TextEdit[]): TextEdit[] {
  const cuts = bench instanceof SlicedBench ? bench.cuts : [];
  return edits.filter((edit) => !cuts.some(({ start, end }) => start < edit.start && edit.start < end));
}

/** Without one of its imports, types or instances, a configuration says nothing about how it builds elsewhere. */
function lacksFoundations(variant: Recovery, present: Recovery): boolean {
  return [...variant.casualties.keys()].some((one) => one.kind !== 'binding' && !present.casualties.has(one));
}

/** A configuration that GHC cannot get through here blocks nothing. */
async function unlessStuck<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof ThinSlice || isCompileError(error)) return undefined;
    throw error;
  }
}

/** Why a binding can have no signature, if some variant gives it another type. */
export function varianceOf(variants: Variant[], binding: Unsigned, slot: number): Refusal | undefined {
  const essence = ({ type }: Unsigned): string => {
    const parsed = parseTypeIfPossible(type);
    return parsed ? essenceOf(parsed) : type;
  };
  for (const variant of variants.filter((one) => one.has(slot))) {
    const other = variant.inference.unsigned.find(({ name }) => name === binding.name);
    if (other && !other.doubt && essence(other) !== essence(binding)) {
      return { reason: 'varies-with-cpp', message: `on ${variant.description} its type is ${other.type}` };
    }
  }
  return undefined;
}

/** What GHC has against a plan in one variant. Bindings that are absent or broken there stay as they are. */
export async function objectionsIn(variant: Variant, plan: Plan, pending: Proposal[]): Promise<Objection[]> {
  const { bench, recovery, inference } = variant;
  const holds = ({ draft }: Proposal): boolean =>
    variant.has(draft.offset) && !inference.doubtAbout(draft.declaration);
  const doubted = new Set(inference.unsigned.flatMap(({ name, doubt }) => (doubt ? name : [])));
  const holding = new Set(
    [...plan.signatures.keys()].filter((one) => holds(one) && !doubted.has(one.draft.name)),
  );
  const edits = plan.edits.filter((edit) => plan.ownersOf(edit).some((owner) => holding.has(owner)));
  if (!pending.some((proposal) => holding.has(proposal))) return [];

  const findings = await unlessStuck(
    bench.check(scaffold(overlay(variant.edits, edits), recovery, signedBy(holding))),
  );
  if (!findings) return [];
  const errors = objectionsTo(bench.module, pending, recovery.findings, findings).filter(isError);
  const isComparable = errors.length === 0 && !pending.some(isUpdate) && !recovery.findings.some(isError);
  const objections = isComparable
    ? changedDefaults(bench.module, pending, recovery.findings, findings)
    : errors;
  return objections.map((objection) => ({ ...objection, configuration: variant.description }));
}

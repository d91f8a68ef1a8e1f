import { groupBy, indexBy, unique } from '../collections';
import type { MessageContent } from '../ghc/messages/content';
import type { SkipCause } from '../request';
import type { SourceModule } from '../syntax/module';
import type { Recovery } from '../typecheck/recover';
import { isError, type MappedDiagnostic, type ScratchModule } from '../typecheck/scratch-module';
import { overlay } from '../typecheck/stubs';
import type { Proposal } from '../wording/proposal';
import type { Plan } from './plan';

export interface NewDiagnostic extends MappedDiagnostic {
  /** Set where only another configuration of the preprocessor has it. */
  configuration?: string;
  isViolation?: boolean;
}

/** The warnings that we ask for ourselves, which come and go with each signature. */
const OUR_WARNINGS: MessageContent['kind'][] = [
  'missing-signature',
  'missing-local-signature',
  'restriction',
  'wildcard',
  'defaulting',
  'unreadable',
];

/** What is worse in `after` than in `before`: errors or, failing those, warnings of a kind that was not there. */
export function findNewDiagnostics(
  module: SourceModule,
  proposals: Proposal[],
  before: MappedDiagnostic[],
  after: MappedDiagnostic[],
): MappedDiagnostic[] {
  const known = groupBy(before.filter(isError), ({ declaration }) => declaration);
  const wasBroken = known.size > 0;
  // A binding that gets a signature must be free of errors, whatever it was before.
  for (const { draft } of proposals) {
    if (!draft.isLocal) for (const clause of module.clausesOf(draft.name)) known.delete(clause);
  }
  const errors = [...groupBy(after.filter(isError), ({ declaration }) => declaration)].flatMap(
    ([declaration, found]) => {
      const old = known.get(declaration) ?? [];
      return found.filter(({ deferred, offset }) => !deferred || !old.some((one) => one.offset === offset));
    },
  );
  if (errors.length > 0) return errors;

  const usual = new Set(before.map(({ flag }) => flag));
  // Errors hide warnings, so in a module that had some, only a warning on our own text is known to be new.
  return after.filter(
    (diagnostic) =>
      !isError(diagnostic) &&
      !OUR_WARNINGS.includes(diagnostic.content.kind) &&
      !usual.has(diagnostic.flag) &&
      (!wasBroken || diagnostic.edit),
  );
}

/** The stubs hide what a plan does to the broken declarations themselves, so it is tried on those as they are. */
export async function newErrorsInBrokenCode(
  scratch: ScratchModule,
  { asWritten }: Recovery,
  plan: Plan,
): Promise<MappedDiagnostic[]> {
  // An update is there to change the errors.
  if (!asWritten || [...plan.signatures.keys()].some(isUpdate)) return [];
  const known = new Set(asWritten.errors.map(({ offset }) => offset));
  const diagnostics = await scratch.check(overlay(plan.edits, asWritten.stubs));
  return diagnostics.filter((diagnostic) => isError(diagnostic) && !known.has(diagnostic.offset));
}

export function isUpdate({ draft }: Proposal): boolean {
  return draft.kind === 'updated';
}

/** Why a signature is given up over an objection. */
export function skipCauseFor(newDiagnostic: NewDiagnostic): SkipCause {
  const { message, configuration, isViolation } = newDiagnostic;
  if (configuration !== undefined) {
    return { reason: 'varies-with-cpp', message: `its signature does not fit ${configuration}: ${message}` };
  }
  if (isError(newDiagnostic)) return { reason: 'rejected', message: `GHC rejects its signature: ${message}` };
  if (isViolation) return { reason: 'changes-meaning', message };
  return { reason: 'adds-warning', message: `its signature adds a warning: ${message}` };
}

/** Finds the proposals that may have caused an objection. Where `certain`, each of them did. */
export function causeFinder(
  module: SourceModule,
  plan: Plan,
  proposals: Proposal[],
): (newDiagnostic: MappedDiagnostic) => { suspects: Proposal[]; certain: boolean } {
  const pending = new Set(proposals);
  const byDeclaration = indexBy(proposals, ({ draft }) =>
    unique(draft.isLocal ? [draft.declaration] : [draft.declaration, ...module.clausesOf(draft.name)]),
  );
  const byName = indexBy(proposals, ({ draft }) => (draft.isLocal ? [] : [draft.name]));
  return ({ edit, declaration }) => {
    const owners = edit ? plan.ownersOf(edit).filter((owner) => pending.has(owner)) : [];
    if (owners.length > 0 || !declaration) return { suspects: owners, certain: owners.length > 0 };
    // A body may fail over the signature of what it calls as well as over its own.
    const callees = module.usesOf(declaration).flatMap((name) => byName.get(name) ?? []);
    const own = byDeclaration.get(declaration) ?? [];
    const suspects = unique([...callees.filter((callee) => !own.includes(callee)), ...own]);
    return { suspects, certain: suspects.length === 1 };
  };
}

/** By halving, the proposal whose addition makes a set fail. All of them together are known to. */
export async function bisect(
  proposals: Proposal[],
  suspects: Proposal[],
  fails: (some: Proposal[]) => Promise<boolean>,
): Promise<Proposal> {
  const ordered = unique([...suspects, ...proposals]);
  let [passing, failing] = [0, ordered.length];
  while (failing - passing > 1) {
    const triesSuspects = passing < suspects.length && suspects.length < failing;
    const size = triesSuspects ? suspects.length : Math.floor((passing + failing) / 2);
    if (await fails(ordered.slice(0, size))) failing = size;
    else passing = size;
  }
  return ordered[failing - 1] as Proposal;
}

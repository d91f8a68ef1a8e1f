// Writes the type that a binding is used at, in place of its most general type. Here GHC would infer
// `Num a => a -> a`:
//
//     +double :: Int -> Int
//      double x = x + x
//      main = print (double (length "abc"))

import { removeSignedName } from '../../edits/revise';
import { argumentsOf, splitSignature, writtenType } from '../../edits/signature-parts';
import { topLevelSlot } from '../../edits/signatures';
import type { ExistingSignature } from '../../selection/selection';
import type { TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import { signedNameNodes } from '../../syntax/names';
import type { Draft } from '../../typecheck/draft';
import { infer } from '../../typecheck/infer';
import type { ProjectModules } from '../../typecheck/project-modules';
import { applicationOf, applyType } from '../../types/application';
import { parseType, parseTypeIfPossible } from '../../types/parse';
import { printType } from '../../types/print';
import { bodyOf } from '../../types/tidy';
import { type Type, variablesOf } from '../../types/type';
import type { EditSet, Rejections } from '../../verify/edit-set';
import type { NarrowingLimit } from '../uses/agree';
import { analyseUses, type UseAnalysis } from './use-analysis';

/** Verifies drafts and adds them to the edit set. `pragmas` are any that GHC needs to infer their types. */
export type AddDrafts = (drafts: Draft[], pragmas?: TextEdit[]) => Promise<Rejections>;

/** Each round restricts every draft that failed in the one before, so a few are enough for any module. */
const MAX_ROUNDS = 5;
const UNIT = parseType('()');

/** Narrows signatures before they are added to an edit set. */
export class Narrower {
  /** Why the latest single draft whose type has variables stayed general. */
  whyGeneral: string | undefined;

  constructor(
    private readonly editSet: EditSet,
    private readonly project: ProjectModules,
  ) {}

  /** Narrows the drafts, and falls back on their general types. */
  readonly verifyAndAdd: AddDrafts = async (general, pragmas = []) => {
    const drafts = this.editSet.scratch.module.name === 'Main' ? general.map(narrowMain) : general;
    return (await this.addIfNarrower(drafts, pragmas)) ?? this.editSet.verifyAndAdd(drafts);
  };

  /** Narrows a signature that the user wrote. */
  async narrowSigned({ name, node }: ExistingSignature): Promise<void> {
    const {
      scratch: { module },
      writer,
      recovery,
    } = this.editSet;
    const [declaration] = module.clausesOf(name);
    const type = writtenType(module, node);
    if (!declaration || !type) return;
    const subject = { name, isPattern: false, offset: declaration.start };
    const unreliable = infer(module, recovery).whyUnreliable(declaration);
    if (unreliable) return this.editSet.skip(subject, unreliable);
    const removal = signedNameNodes(node).length > 1 ? removeSignedName(node, name, []) : undefined;
    const sources = [...argumentsOf(splitSignature(module, node)).keys()];
    const place = (narrowed: Type): TextEdit[] =>
      removal
        ? [...removal, ...writer.insert(topLevelSlot(module, declaration), subject, narrowed)]
        : writer.replace(node, narrowed, sources);
    this.whyGeneral = 'its type has no variables';
    await this.addIfNarrower(
      [
        {
          ...subject,
          kind: 'updated',
          previous: writer.asWritten(subject, node),
          declaration,
          inferred: printType(type),
          place,
        },
      ],
      [],
    );
  }

  private async addIfNarrower(drafts: Draft[], pragmas: TextEdit[]): Promise<Rejections | undefined> {
    const { editSet } = this;
    const analysis = await analyseUses(editSet, pragmas, this.project, drafts);
    const rejections = await addNarrowed(editSet, analysis, drafts);
    const [only] = drafts.length === 1 ? drafts : [];
    if (rejections) this.whyGeneral = undefined;
    else if (only && variablesOf(parseTypeIfPossible(only.inferred) ?? UNIT).length > 0) {
      this.whyGeneral = analysis.whyGeneral(only);
    }
    return rejections;
  }
}

/** A program's result is thrown away, so a `main` that never returns is `IO ()` like any other. */
function narrowMain(draft: Draft): Draft {
  const type = draft.name === 'main' && !draft.isLocal ? parseTypeIfPossible(draft.inferred) : undefined;
  const { head, args } = applicationOf(bodyOf(type ?? UNIT));
  if (head.kind !== 'name' || head.base !== 'IO' || args[0]?.kind !== 'variable') return draft;
  return { ...draft, inferred: printType(applyType(head, [UNIT])), isNarrowed: true, fallback: draft };
}

/**
 * Adds the narrowed drafts, or returns undefined if none can be narrowed. A caller that stays general keeps
 * its callees general too, so after any failure all the types are solved again.
 */
async function addNarrowed(
  editSet: EditSet,
  analysis: UseAnalysis,
  drafts: Draft[],
): Promise<Rejections | undefined> {
  const limits = new Map<Draft, NarrowingLimit>();
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const types = analysis.narrow(limits);
    if (types.size === 0) return undefined;
    let rejections: Rejections = new Map();
    let failed: Draft[] = [];
    const isKept = await editSet.transaction(async () => {
      rejections = await editSet.verifyAndAdd(drafts.map((draft) => types.get(draft) ?? draft));
      failed = atFault(editSet.scratch.module, rejections, types);
      if (failed.length === 0) failed = await analysis.breakingImporters([...types.keys()]);
      return failed.length === 0;
    });
    if (isKept) return rejections;

    // Narrowing to `[a]` may fail for lack of a constraint on `a`, where narrowing only to ground types such
    // as `Int` still works. So that is tried before giving up on a draft.
    const grounded = analysis.narrow(
      new Map([...limits, ...failed.map((draft) => [draft, 'ground'] as const)]),
    );
    for (const draft of failed) {
      const [before, after] = [types, grounded].map((all) => all.get(draft)?.inferred);
      limits.set(draft, limits.has(draft) || before === after ? 'none' : 'ground');
    }
  }
  return undefined;
}

/**
 * The drafts whose narrowed forms were rejected. If there are none, the narrowed drafts that a rejected
 * binding mentions.
 */
function atFault(module: SourceModule, rejections: Rejections, narrowedForms: Map<Draft, Draft>): Draft[] {
  const narrowed = [...narrowedForms.keys()];
  const own = narrowed.filter((draft) => rejections.has(narrowedForms.get(draft) ?? draft));
  if (own.length > 0) return own;
  const rejected = [...rejections].flatMap(([draft, { reason }]) =>
    ['rejected', 'adds-warning'].includes(reason) ? draft : [],
  );
  const words = new Set(
    rejected
      .flatMap(({ name, declaration }) => [declaration, ...module.clausesOf(name)])
      .flatMap((clause) => module.wordsOf(clause)),
  );
  return narrowed.filter(({ name }) => words.has(name));
}

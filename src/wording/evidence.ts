import type { Synonym, SynonymTable } from '../scope/synonym-table';
import type { Draft } from '../typecheck/draft';
import type { FixityOf } from '../types/fixity';
import type { Path } from '../types/subterms';
import { type Name, partsOf, type Type } from '../types/type';
import { Flows } from './flow/flows';
import { type FlowNode, instantiate, type Step } from './flow/graph';
import type { FlowHint } from './flow/hints';
import { type Neighbour, Neighbours, type UsageCount } from './neighbours';

/** All that is known of how one binding's type might be worded. Asking it anything has no effect. */
export interface Evidence {
  /** The binding's name. */
  subject: string;
  /** The places that must be spelt as this one is, itself included. */
  twinsOf(path: Path): Path[];
  synonymTable: Pick<SynonymTable, 'synonymNamed' | 'expand' | 'definitionOf'>;
  /** Those that fit some part of the type. */
  synonyms: Synonym[];
  /** The synonyms that GHC kept at a place, the outermost first. */
  printedAt(path: Path): Synonym[];
  hintsAt(path: Path): FlowHint[];
  neighbours: Neighbour[];
  /** What the nearest signature of this very type has at a place. */
  precedentAt(path: Path): Type | undefined;
  habitInModule(synonym: Synonym): UsageCount;
  habitInProject(synonym: Synonym): UsageCount;
  /** Whether it is the module's own, and no signature or declaration there has a use for it yet. */
  isIdle(synonym: Synonym): boolean;
  fixityOf: FixityOf;
  isInScope(name: Name): boolean;
}

/** Nobody would read a larger type closely enough to mind its words. */
const MAX_TRACED_PARTS = 300;

/** Gathers evidence for the bindings of one module, and no more of it than they call for. */
export class EvidenceCollector {
  private readonly flows: Flows;
  private readonly habits: Neighbours;

  constructor(readonly synonymTable: SynonymTable) {
    this.flows = new Flows(synonymTable);
    this.habits = new Neighbours(synonymTable);
  }

  /** `type` is the draft's, as the glossary has learnt it. */
  async collect(draft: Draft, type: Type): Promise<Evidence> {
    const { synonymTable, habits } = this;
    const plain = synonymTable.expand(type);
    const synonyms = synonymTable.synonymsFor(plain);
    const hasChoice = synonyms.length > 0 && partsOf(plain).length <= MAX_TRACED_PARTS;
    let printed: FlowNode | undefined;
    let precedent: Map<Path, Type> | undefined;
    const neighbours = habits.neighboursOf(draft.offset);
    return {
      subject: draft.name,
      twinsOf(path) {
        for (const group of draft.sameSpelling ?? []) {
          const own = group.find((one) => path.startsWith(one));
          if (own !== undefined) return group.map((one) => one + path.slice(own.length));
        }
        return [path];
      },
      synonymTable,
      synonyms,
      printedAt: (path) =>
        [...path].reduce<FlowNode | undefined>(
          (term, step) => term?.parts[step as Step],
          (printed ??= instantiate({ type }, synonymTable)),
        )?.declaredAs?.synonyms ?? [],
      hintsAt: hasChoice ? await this.flows.around(draft) : () => [],
      neighbours,
      precedentAt: (path) => (precedent ??= habits.precedentFor(plain, neighbours)).get(path),
      habitInModule: (synonym) => habits.among(neighbours, synonym),
      habitInProject: (synonym) => habits.inProject(synonym),
      isIdle: (synonym) => habits.isIdle(synonym),
      fixityOf: (operator) => synonymTable.namespace.fixityOfType(operator),
      isInScope: (name) => synonymTable.namespace.isInScope(name),
    };
  }
}

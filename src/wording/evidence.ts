import { remember } from '../collections';
import { singleConstraints } from '../scope/constraints';
import { keyOf } from '../scope/namespace';
import type { Synonym, SynonymTable } from '../scope/synonym-table';
import type { Draft } from '../typecheck/draft';
import { applicationOf } from '../types/application';
import type { Path } from '../types/subterms';
import { constraintsOf } from '../types/tidy';
import { namesOf, partsOf, type Type } from '../types/type';
import { Flows } from './flow/flows';
import { type FlowNode, instantiate, type Step } from './flow/graph';
import type { FlowHint } from './flow/hints';
import { type KeptParts, withKeptParts } from './kept-parts';
import { type Neighbour, Neighbours, preferenceFor } from './neighbours';
import { classOf } from './synonym-classes';

/**
 * What the surrounding code suggests about how to write one binding's type. The methods have no side effects.
 */
export interface Evidence {
  /** The binding's name. */
  subject: string;
  /** The binding's type with all synonyms expanded. */
  plain: Type;
  kept: KeptParts;
  /** The type in the signature that the draft replaces. */
  previous?: Type;
  synonymTable: SynonymTable;
  /** The synonyms that fit some part of the type. */
  synonyms: Synonym[];
  /** The synonyms that may stand for several of the type's constraints. */
  constraintSynonyms: Synonym[];
  neighbours: Neighbour[];
  /**
   * The positions that must be spelt like this one, itself included, because they were one type variable
   * before narrowing.
   */
  linkedPaths(path: Path): Path[];
  /** The synonym that GHC printed at a position, followed by those that it expands to. */
  printedAt(path: Path): Synonym[];
  hintsAt(path: Path): FlowHint[];
  /** Above 0 if the neighbours use a synonym more often than they write its meaning out, and below 0 if less often. */
  habitFor(synonym: Synonym): number;
}

/** A type with more parts is not traced, since that is slow and nobody reads such a type closely. */
const MAX_TRACED_PARTS = 300;

/** Collects evidence for the bindings of one module, lazily and with caching. */
export class EvidenceCollector {
  private readonly flows: Flows;
  private readonly neighbours: Neighbours;
  private readonly habits = new Map<Neighbour, Map<Synonym, number>>();

  constructor(readonly synonymTable: SynonymTable) {
    this.flows = new Flows(synonymTable);
    this.neighbours = new Neighbours(synonymTable.namespace);
  }

  /** Collects the evidence for one draft. `type` is its type as `SynonymTable.learn` returned it. */
  async collect(draft: Draft, type: Type): Promise<Evidence> {
    const { synonymTable } = this;
    const { written, plain, kept } = await withKeptParts(draft, type, synonymTable);
    const constraintSynonyms = constraintSynonymsFor(constraintsOf(plain), synonymTable);
    if (constraintSynonyms.length > 0) await synonymTable.learnSuperclasses(constraintsOf(plain));
    const synonyms = synonymTable.synonymsFor(plain);
    // `String` is written wherever it fits, so the code is only traced if some other synonym fits.
    const hasChoice =
      synonyms.some((one) => classOf(one) !== 'standard') && partsOf(plain).length <= MAX_TRACED_PARTS;
    const neighbours = this.neighbours.around(draft.offset);
    let printed: FlowNode | undefined;
    return {
      subject: draft.name,
      plain,
      kept,
      previous: draft.isLocal ? undefined : synonymTable.namespace.declared({ base: draft.name })?.type,
      synonymTable,
      synonyms,
      constraintSynonyms,
      neighbours,
      linkedPaths(path) {
        for (const group of draft.sameSpelling ?? []) {
          const own = group.find((one) => path.startsWith(one));
          if (own !== undefined) return group.map((one) => one + path.slice(own.length));
        }
        return [path];
      },
      printedAt: (path) =>
        [...path].reduce<FlowNode | undefined>(
          (node, step) => node?.parts[step as Step],
          (printed ??= instantiate({ type: written }, synonymTable)),
        )?.declaredAs?.synonyms ?? [],
      hintsAt: hasChoice ? await this.flows.around(draft) : () => [],
      habitFor: (synonym) => neighbours.reduce((sum, neighbour) => sum + this.habitOf(neighbour, synonym), 0),
    };
  }

  private habitOf(neighbour: Neighbour, synonym: Synonym): number {
    const known = remember(this.habits, neighbour, () => new Map<Synonym, number>());
    return remember(known, synonym, () => preferenceFor(synonym, partsOf(neighbour.type), this.synonymTable));
  }
}

/** The synonyms for a tuple that share a class with these constraints, and so may stand for some of them. */
function constraintSynonymsFor(constraints: Type[], table: SynonymTable): Synonym[] {
  const classes = constraints
    .flatMap((constraint) => singleConstraints(constraint, table))
    .flatMap((one) => namesOf(applicationOf(one).head).map(keyOf));
  if (classes.length === 0) return [];
  return table
    .allSynonyms()
    .filter(
      ({ meaning, mentions }) => meaning.kind === 'brackets' && mentions.some((one) => classes.includes(one)),
    );
}

import type { Compiler } from '../ghc/compiler';
import { type Entry, Glossary } from '../scope/synonym-table';
import type { SourceModule } from '../syntax/module';
import type { Draft } from '../typecheck/draft';
import type { FixityOf } from '../types/fixity';
import type { Path } from '../types/subterms';
import { type Name, partsOf, type Type } from '../types/type';
import { Flows } from './flow/flows';
import { instantiate, type Step, type Term } from './flow/graph';
import type { Testimony } from './flow/hints';
import { type Habit, Habits, type Neighbour } from './neighbours';

/** All that is known of how one binding's type might be worded. Asking it anything has no effect. */
export interface Evidence {
  /** The binding's name. */
  subject: string;
  /** The places that must be spelt as this one is, itself included. */
  twinsOf(path: Path): Path[];
  glossary: Pick<Glossary, 'entryOf' | 'expand' | 'definitionOf'>;
  /** Those that fit some part of the type. */
  synonyms: Entry[];
  /** The synonyms that GHC kept at a place, the outermost first. */
  printedAt(path: Path): Entry[];
  testimonyAt(path: Path): Testimony[];
  neighbours: Neighbour[];
  /** What the nearest signature of this very type has at a place. */
  precedentAt(path: Path): Type | undefined;
  habitInModule(synonym: Entry): Habit;
  habitInProject(synonym: Entry): Habit;
  /** Whether it is the module's own, and no signature or declaration there has a use for it yet. */
  isIdle(synonym: Entry): boolean;
  fixityOf: FixityOf;
  isInScope(name: Name): boolean;
}

/** Nobody would read a larger type closely enough to mind its words. */
const MAX_TRACED_PARTS = 300;

/** Gathers evidence for the bindings of one module, and no more of it than they call for. */
export class Gatherer {
  private readonly flows: Flows;
  private readonly habits: Habits;

  private constructor(readonly glossary: Glossary) {
    this.flows = new Flows(glossary);
    this.habits = new Habits(glossary);
  }

  static async open(module: SourceModule, compiler: Compiler): Promise<Gatherer> {
    return new Gatherer(await Glossary.open(module, compiler));
  }

  /** `type` is the draft's, as the glossary has learnt it. */
  async gather(draft: Draft, type: Type): Promise<Evidence> {
    const { glossary, habits } = this;
    const plain = glossary.expand(type);
    const synonyms = glossary.synonymsFor(plain);
    const hasChoice = synonyms.length > 0 && partsOf(plain).length <= MAX_TRACED_PARTS;
    let printed: Term | undefined;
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
      glossary,
      synonyms,
      printedAt: (path) =>
        [...path].reduce<Term | undefined>(
          (term, step) => term?.parts[step as Step],
          (printed ??= instantiate({ type }, glossary)),
        )?.spelt?.synonyms ?? [],
      testimonyAt: hasChoice ? await this.flows.around(draft) : () => [],
      neighbours,
      precedentAt: (path) => (precedent ??= habits.precedentFor(plain, neighbours)).get(path),
      habitInModule: (synonym) => habits.among(neighbours, synonym),
      habitInProject: (synonym) => habits.inProject(synonym),
      isIdle: (synonym) => habits.isIdle(synonym),
      fixityOf: (operator) => glossary.namespace.fixityOfType(operator),
      isInScope: (name) => glossary.namespace.isInScope(name),
    };
  }
}

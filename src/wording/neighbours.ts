import { lastIndexWhere, remember } from '../collections';
import { type Listing, typeOf } from '../ghc/messages/browse';
import { keyOf } from '../scope/namespace';
import type { Synonym, SynonymTable } from '../scope/synonym-table';
import type { Declaration } from '../syntax/declarations';
import { applicationOf } from '../types/application';
import { matchSubterm } from '../types/match';
import { parseTypeIfPossible } from '../types/parse';
import { type Path, subtermsOf } from '../types/subterms';
import { matchSynonym } from '../types/synonyms';
import { bodyOf } from '../types/tidy';
import { namesOf, parametersAndResult, partsOf, type Type } from '../types/type';

/** How often some signatures use a synonym, and how often they write out what it stands for. */
export interface UsageCount {
  used: number;
  avoided: number;
}

/** One of the module's signatures, with its names resolved and as they are written. */
export interface Neighbour {
  type: Type;
  written: Type;
  /** The variable that its first clause has for each parameter, where it has one. */
  parameters: () => (string | undefined)[];
  /** The number of parameters after which it puts the rest in parentheses, as in `(a -> b) -> ([a] -> [b])`. */
  groupsAfter?: number;
}

/** So many of a module's signatures, the nearest, speak for it. */
const NEIGHBOURS = 40;

/** A listing lasts for many requests. */
const listed = new WeakMap<Listing, Map<string, UsageCount>>();

/** How the signatures that are there already are worded. */
export class Neighbours {
  private readonly signatures: Declaration[];
  private readonly read = new Map<Declaration, Neighbour | undefined>();
  private readonly tallies = new Map<Type, Map<Synonym, UsageCount>>();
  private readonly idle = new Map<string, boolean>();

  constructor(private readonly synonymTable: SynonymTable) {
    this.signatures = synonymTable.namespace.module.declarations.filter(({ kind }) => kind === 'signature');
  }

  /** The signatures around an offset, the nearest first. */
  neighboursOf(offset: number): Neighbour[] {
    const index = lastIndexWhere(this.signatures, ({ start }) => start <= offset);
    return this.signatures
      .slice(Math.max(index - NEIGHBOURS, 0), index + NEIGHBOURS + 1)
      .sort((left, right) => Math.abs(left.start - offset) - Math.abs(right.start - offset))
      .slice(0, NEIGHBOURS)
      .flatMap((signature) => remember(this.read, signature, () => this.readNeighbour(signature)) ?? []);
  }

  among(neighbours: Neighbour[], synonym: Synonym): UsageCount {
    return sum(
      neighbours.map(({ type }) =>
        remember(
          remember(this.tallies, type, () => new Map<Synonym, UsageCount>()),
          synonym,
          () => this.tally(type, synonym),
        ),
      ),
    );
  }

  /** The parts of the nearest signature that has this very type, up to its context and its variables' names. */
  precedentFor(plain: Type, neighbours: Neighbour[]): Map<Path, Type> {
    const isInstance = (general: Type, type: Type): boolean =>
      matchSubterm(bodyOf(general), { type: bodyOf(type), path: '' }, new Map());
    const twin = neighbours.find(({ type }) => {
      const theirs = this.synonymTable.expand(type);
      return isInstance(theirs, plain) && isInstance(plain, theirs);
    });
    const places = twin ? subtermsOf({ type: twin.type, path: '' }) : [];
    return new Map(places.map(({ path, type }) => [path, type]));
  }

  /** Among what the imported modules of the project export. They cannot see this module's own synonyms. */
  inProject(synonym: Synonym): UsageCount {
    const { sources } = this.synonymTable.namespace;
    const listings = new Set(
      sources.flatMap(({ listing, isProject }) => (isProject && synonym.origin !== 'module' ? listing : [])),
    );
    return sum([...listings].map((listing) => this.inListing(listing, synonym)));
  }

  isIdle({ name, origin }: Synonym): boolean {
    if (origin !== 'module') return false;
    const { module } = this.synonymTable.namespace;
    return remember(this.idle, name.base, () => {
      const mentions = module.declarations.filter(
        (one) =>
          !['header', 'binding'].includes(one.kind) &&
          module.codeOf(one).includes(name.base) &&
          module.wordsOf(one).includes(name.base),
      );
      // The one is its definition.
      return mentions.length === 1;
    });
  }

  private inListing(listing: Listing, synonym: Synonym): UsageCount {
    const habits = listed.get(listing) ?? new Map<string, UsageCount>();
    listed.set(listing, habits);
    return remember(habits, keyOf(synonym.name), () =>
      sum(
        [...listing.values.values()]
          .flatMap((value) => typeOf(value) ?? [])
          .map((type) => this.tally(type, synonym)),
      ),
    );
  }

  private readNeighbour(signature: Declaration): Neighbour | undefined {
    const { namespace } = this.synonymTable;
    const text = namespace.own.typeIn(signature) ?? '';
    const written = parseTypeIfPossible(text);
    if (!written) return undefined;
    const [clause] = namespace.module.clausesOf(signature.names[0] ?? '');
    let parameters: (string | undefined)[] | undefined;
    return {
      written,
      type: namespace.resolve(written),
      parameters: () => (parameters ??= parametersOf(clause)),
      groupsAfter: groupingIn(text, written),
    };
  }

  private tally(type: Type, synonym: Synonym): UsageCount {
    const isIt = (head: Type): boolean => this.synonymTable.synonymNamed(head) === synonym;
    const avoided = partsOf(type).filter(
      (part) => !isIt(applicationOf(part).head) && writesOut(part, synonym, this.synonymTable),
    );
    return { used: namesOf(type).filter(isIt).length, avoided: avoided.length };
  }
}

/** Whether a synonym could stand for a type that is not just another synonym's name. */
export function writesOut(
  type: Type,
  synonym: Synonym,
  synonymTable: Pick<SynonymTable, 'synonymNamed' | 'expand'>,
): boolean {
  const isAsShort = synonymTable.synonymNamed(type) !== undefined && synonym.written.kind !== 'name';
  return !isAsShort && matchSynonym(synonym, { type: synonymTable.expand(type), path: '' }) !== undefined;
}

function parametersOf(clause: Declaration | undefined): (string | undefined)[] {
  const patterns = clause?.node?.childForFieldName('patterns')?.namedChildren ?? [];
  return patterns.map((pattern) => (pattern.type === 'variable' ? pattern.text : undefined));
}

/** Only if its result is in parentheses does a type have fewer arrows with one more put at its end. */
function groupingIn(text: string, type: Type): number | undefined {
  const longer = text.endsWith(')') ? parseTypeIfPossible(`${text} -> ()`) : undefined;
  const count = longer && parametersAndResult(bodyOf(longer)).length - 1;
  return count !== undefined && count > 1 && count < parametersAndResult(bodyOf(type)).length
    ? count - 1
    : undefined;
}

function sum(habits: UsageCount[]): UsageCount {
  return habits.reduce(
    (total, { used, avoided }) => ({ used: total.used + used, avoided: total.avoided + avoided }),
    { used: 0, avoided: 0 },
  );
}

import { lastIndexWhere, remember } from '../collections';
import type { Namespace } from '../scope/namespace';
import type { Synonym, SynonymTable } from '../scope/synonym-table';
import type { Declaration } from '../syntax/declarations';
import { applicationOf } from '../types/application';
import { parseTypeIfPossible } from '../types/parse';
import { matchSynonym } from '../types/synonyms';
import { bodyOf } from '../types/tidy';
import { parametersAndResult, type Type } from '../types/type';

/** One of the module's signatures, with its names resolved. */
export interface Neighbour {
  type: Type;
  /** The name of each parameter in the binding's first clause, where the pattern is a plain variable. */
  parameters: (string | undefined)[];
  /** The number of parameters after which it puts the rest in parentheses, as in `(a -> b) -> ([a] -> [b])`. */
  groupsAfter?: number;
}

/** How many of the nearest signatures count as a binding's neighbours. */
const NEIGHBOURS = 40;

/** The signatures that a module has already, as examples of how its author words types. */
export class Neighbours {
  private readonly signatures: Declaration[];
  private readonly read = new Map<Declaration, Neighbour | undefined>();

  constructor(private readonly namespace: Namespace) {
    this.signatures = namespace.module.declarations.filter(({ kind }) => kind === 'signature');
  }

  /** The signatures around an offset, the nearest first. */
  around(offset: number): Neighbour[] {
    const index = lastIndexWhere(this.signatures, ({ start }) => start <= offset);
    return this.signatures
      .slice(Math.max(index - NEIGHBOURS, 0), index + NEIGHBOURS + 1)
      .sort((left, right) => Math.abs(left.start - offset) - Math.abs(right.start - offset))
      .slice(0, NEIGHBOURS)
      .flatMap((signature) => remember(this.read, signature, () => this.readNeighbour(signature)) ?? []);
  }

  private readNeighbour(signature: Declaration): Neighbour | undefined {
    const { namespace } = this;
    const text = namespace.own.typeIn(signature) ?? '';
    const type = namespace.read(text);
    const [clause] = namespace.module.clausesOf(signature.names[0] ?? '');
    const patterns = clause?.node?.childForFieldName('patterns')?.namedChildren ?? [];
    return (
      type && {
        type,
        groupsAfter: groupingIn(text, type),
        parameters: patterns.map((pattern) => (pattern.type === 'variable' ? pattern.text : undefined)),
      }
    );
  }
}

/**
 * Computes `groupsAfter`. The parser drops parentheses, so this parses the text again with `-> ()` appended,
 * which turns a parenthesised result into a single parameter.
 */
function groupingIn(text: string, type: Type): number | undefined {
  const longer = text.endsWith(')') ? parseTypeIfPossible(`${text} -> ()`) : undefined;
  const count = longer && parametersAndResult(bodyOf(longer)).length - 1;
  return count !== undefined && count > 1 && count < parametersAndResult(bodyOf(type)).length
    ? count - 1
    : undefined;
}

/** The number of these types that use the synonym, minus the number that spell out its meaning. */
export function preferenceFor(synonym: Synonym, types: Type[], table: SynonymTable): number {
  const isSynonym = (type: Type): boolean => table.synonymNamed(applicationOf(type).head) === synonym;
  const uses = types.filter(isSynonym).length;
  return uses - types.filter((type) => !isSynonym(type) && writesOut(type, synonym, table)).length;
}

/**
 * Whether a type spells out what the synonym means. A type that is just the name of another synonym does not,
 * unless this synonym too only renames a type.
 */
export function writesOut(type: Type, synonym: Synonym, table: SynonymTable): boolean {
  const isAsShort = table.synonymNamed(type) !== undefined && synonym.written.kind !== 'name';
  return !isAsShort && matchSynonym(synonym, { type: table.expand(type), path: '' }) !== undefined;
}

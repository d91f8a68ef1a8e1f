import { newLineAt } from '../../edits/lines';
import { addPragma } from '../../edits/pragmas';
import { insertion, type TextEdit } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import { bareName } from '../../syntax/names';
import type { Binding, UseSite } from './call-graph';

const OPENS_BLOCK = /\b(m?do|rec|of|let|where|cases?|if)\b|\[d\|/;

export interface Probe {
  site: UseSite;
  /** The edit that holds the wildcard. */
  wildcardEdit: TextEdit;
  edits: TextEdit[];
}

/**
 * Edits that make GHC report the type of each use, by turning `f` into `(case f of (u :: _) -> u)`. This
 * changes no type: `case` instantiates `f` once and, unlike `let` or an annotation, never generalises it
 * again.
 */
export function probesFor(sites: UseSite[]): Probe[] {
  // Of two wrappers that open at one place, the longer must open first.
  return sites.toSorted((left, right) => (right.chain?.end ?? 0) - (left.chain?.end ?? 0)).map(probeFor);
}

/** The edits for a module's probes, with the extension that their pattern signatures need. */
export function editsOf(module: SourceModule, probes: Probe[]): TextEdit[] {
  const edits = probes.flatMap((probe) => probe.edits);
  return edits.length > 0 ? [addPragma(module, 'ScopedTypeVariables'), ...edits] : [];
}

function probeFor(site: UseSite): Probe {
  const { module, start, end, chain, used } = site;
  const value = `addsig_use${start}`;
  const opening = `(case ( ${bareName(module.codeOf(site))} ) of {(${value} :: _) -> `;
  // Layout is off between explicit braces, so a line break is harmless there.
  const closing = (offset: number): string => `${realign(module, offset - 2)}})`;
  if (!chain) {
    const wildcardEdit = { start, end, text: opening + value + closing(end) };
    return { site, wildcardEdit, edits: [wildcardEdit] };
  }
  const operator = `addsig_operator${start}`;
  const alias = `let {${fixityOf(used)} \`${operator}\`; ${operator} = ${value}} in`;
  const wildcardEdit = insertion(chain.start, `${opening}${alias}${realign(module, chain.start - 1)}(`);
  const renamed = { start, end, text: `\`${operator}\`${realign(module, end)}` };
  return {
    site,
    wildcardEdit,
    edits: [wildcardEdit, renamed, insertion(chain.end, `)${closing(chain.end)}`)],
  };
}

/**
 * A probe pushes the rest of its line to the right. If a layout block may open there, this returns a line
 * break that restores the column of `offset`, and otherwise a space.
 */
function realign(module: SourceModule, offset: number): string {
  const rest = module.code.slice(offset, module.lines.endAround(offset));
  return OPENS_BLOCK.test(rest) ? newLineAt(module, offset) : ' ';
}

/**
 * The binding's fixity, such as `infixl 6`. An infix use is replaced by an alias, which must have the same.
 */
function fixityOf({ module, name, local }: Binding): string {
  const siblings = local?.node.parent?.namedChildren ?? module.declarations.flatMap(({ node }) => node ?? []);
  const declared = siblings
    .filter(({ type }) => type === 'fixity')
    .find((node) => node.childrenForFieldName('operator').some(({ text }) => bareName(text) === name));
  return `${declared?.firstChild?.text ?? 'infixl'} ${declared?.childForFieldName('precedence')?.text ?? 9}`;
}

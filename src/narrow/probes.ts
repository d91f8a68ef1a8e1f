import { newLineAt } from '../place/lines';
import { insertion, type TextEdit } from '../read/edits';
import { bareName } from '../read/names';
import type { Binding, Site } from './sites';

export interface Probe {
  site: Site;
  /** The edit that holds the wildcard. */
  question: TextEdit;
  edits: TextEdit[];
}

/**
 * Edits that make GHC tell the type at which each site uses its binding, and that change no type.
 * `case` instantiates the binding once and, unlike `let` or an annotation on the use itself, never generalises again.
 */
export function probesFor(sites: Site[]): Probe[] {
  // Of two wrappers that open at one place, the longer must open first.
  return sites.toSorted((left, right) => (right.chain?.end ?? 0) - (left.chain?.end ?? 0)).map(probeFor);
}

function probeFor(site: Site): Probe {
  const { module, start, end, chain, used } = site;
  const value = `addsig_use${start}`;
  const asking = `(case ( ${bareName(module.codeOf(site))} ) of {${value} -> case (${value} :: _) of {_ -> `;
  // Layout is off between braces, so a new line there can bring what follows back to its own column.
  const closing = (offset: number): string => `}${newLineAt(module, offset - 2)}})`;
  if (!chain) {
    const question = { start, end, text: asking + value + closing(end) };
    return { site, question, edits: [question] };
  }
  const operator = `addsig_operator${start}`;
  const alias = `let {${fixityOf(used)} \`${operator}\`; ${operator} = ${value}} in`;
  const question = insertion(chain.start, `${asking}${alias}${newLineAt(module, chain.start - 1)}(`);
  // The renamed operator is longer, so the rest of its line moves to a new one.
  const renamed = { start, end, text: `\`${operator}\`${newLineAt(module, end)}` };
  return { site, question, edits: [question, renamed, insertion(chain.end, `)${closing(chain.end)}`)] };
}

function fixityOf({ module, name, local }: Binding): string {
  const siblings = local?.node.parent?.namedChildren ?? module.declarations.flatMap(({ node }) => node ?? []);
  const declared = siblings
    .filter(({ type }) => type === 'fixity')
    .find((node) => node.childrenForFieldName('operator').some(({ text }) => bareName(text) === name));
  return `${declared?.firstChild?.text ?? 'infixl'} ${declared?.childForFieldName('precedence')?.text ?? 9}`;
}

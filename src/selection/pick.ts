import { unique } from '../collections';
import { AddsigError } from '../errors';
import type { Selection } from '../request';
import type { Declaration } from '../syntax/declarations';
import { Definitions } from '../syntax/definitions';
import type { LocalBinding } from '../syntax/locals';
import type { SourceModule } from '../syntax/module';

/** The top-level declarations that the user has named or pointed at. Throws if there is none. */
export function pickDeclarations(
  module: SourceModule,
  selection: Selection & { kind: 'names' | 'lines' },
  methods: LocalBinding[],
  withLocals: boolean,
  withTypes: boolean,
): Declaration[] {
  if (selection.kind === 'names') {
    return selection.names.flatMap((name) => {
      const instances = methods
        .filter((method) => method.name === name)
        .map(({ declaration }) => declaration);
      const clauses = [...module.clausesOf(name), ...instances];
      if (clauses.length === 0) {
        throw new AddsigError('no-declaration', `no top-level binding is named ${name}`);
      }
      return clauses;
    });
  }
  const { first, last } = selection;
  const lineOf = (offset: number): number => module.lines.lineAt(offset);
  const touched = module.declarations.filter(
    ({ start, end }) => lineOf(start) <= last && lineOf(end) >= first,
  );
  const picked = unique([...touched, ...ownersOfNonCodeLine(module, last)]).filter(
    (one) =>
      one.names.length > 0 ||
      (one.kind === 'binding' && !one.node) ||
      (withLocals && one.kind === 'instance') ||
      (withTypes && new Definitions(module).namesIn(one).length > 0),
  );
  if (picked.length + methods.length > 0) {
    return [...picked, ...methods.map(({ declaration }) => declaration)];
  }
  throw new AddsigError('no-declaration', `no declaration here${hintAbout(touched)}`);
}

function hintAbout(touched: Declaration[]): string {
  if (touched.length > 1 && touched.some(({ kind }) => kind === 'instance')) {
    return ': to sign methods, point into one instance or set the option methods';
  }
  return touched.some(({ node }) => node?.type === 'class') ? ': a class states its own types' : '';
}

/**
 * The declaration that a blank or comment line belongs to: the one that it documents, or whose clauses it
 * lies between.
 */
function ownersOfNonCodeLine(module: SourceModule, line: number): Declaration[] {
  const { lines } = module;
  const [start, end] = [lines.start(line), lines.end(line)];
  if (module.code.slice(start, end).trim() !== '') return [];
  const [above, below] = [module.declarationAt(start), module.neighbour(start, 1)];
  if (above && above.end > start) return [];
  if (above && below && above.names.some((name) => below.names.includes(name))) return [below];

  const comment = module.comments.find((range) => range.start <= end && range.end >= start);
  if (!comment) return [];
  const text = module.program.slice(comment.start, comment.end);
  if (/^(--|\{-) ?\^/.test(text)) return above ? [above] : [];
  const adjoins = below && !/\n\s*\n/.test(module.program.slice(comment.end, below.start));
  return below && (adjoins || /^(--|\{-) ?\|/.test(text)) ? [below] : [];
}

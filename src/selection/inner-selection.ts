import { AddsigError } from '../errors';
import type { Request, Selection } from '../request';
import type { Declaration } from '../syntax/declarations';
import { type LocalBinding, readLocals, readMethods } from '../syntax/locals';
import type { SourceModule } from '../syntax/module';

/**
 * The instance methods that a request selects, with or without signatures. This needs the `methods` option,
 * unless the selected lines lie within one instance.
 */
export function selectMethods(module: SourceModule, { selection, options }: Request): LocalBinding[] {
  const methodsOf = (declaration: Declaration): LocalBinding[] =>
    declaration.kind === 'instance' ? readMethods(module, declaration) : [];
  if (selection.kind !== 'lines') {
    const all = options.methods ? module.declarations.flatMap(methodsOf) : [];
    if (selection.kind === 'names') return all.filter(({ name }) => selection.names.includes(name));
    return selection.kind === 'all' ? all : [];
  }

  const [from, to] = [module.lines.start(selection.first), module.lines.end(selection.last)];
  const touched = module.declarations.filter(({ start, end }) => start <= to && end >= from);
  if (touched.length > 1 && !options.methods) return [];
  return touched.flatMap((instance) => {
    const methods = methodsOf(instance);
    const onTheLines = methods.filter(({ start, end }) => start <= to && end >= from);
    if (onTheLines.length > 0) return onTheLines;
    // Selecting the instance head selects all its methods. A comment or pragma selects the method below it.
    const isHead = from <= (instance.node?.childForFieldName('patterns')?.endIndex ?? instance.start);
    return isHead ? methods : (methods.find(({ start }) => start > to) ?? []);
  });
}

export function selectLocals(
  module: SourceModule,
  selection: Selection & { kind: 'local-at' | 'local-lines' },
): LocalBinding[] {
  const { lines } = module;
  const [first, last] =
    selection.kind === 'local-at' ? [selection.line, selection.line] : [selection.first, selection.last];
  const [from, to] = [lines.start(first), lines.end(last)];
  const nearby = module.declarations
    .filter(({ start, end }) => start <= to && end >= from)
    .flatMap((declaration) => readLocals(module, declaration));
  const beginning = nearby.filter(({ start }) => from <= start && start <= to);
  if (selection.kind === 'local-lines' && beginning.length > 0) return beginning;

  // A cursor in the margin, or on `let` or `where`, means the binding that follows it.
  const cursor = selection.kind === 'local-at' ? from + selection.column - 1 : to;
  const firstStart = beginning.length > 0 ? Math.min(...beginning.map(({ start }) => start)) : from;
  const offset = Math.max(cursor, firstStart);
  const around = nearby.filter(({ start, end }) => start <= offset && offset <= end);
  const innermost = around.at(-1) ?? beginning.findLast(({ start }) => start <= offset);
  if (!innermost) throw new AddsigError('no-declaration', 'no local binding here');
  // A pattern binding such as `(a, b) = pair` defines several names at the same position.
  return nearby.filter(({ start }) => start === innermost.start);
}

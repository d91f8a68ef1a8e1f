import type { Declaration } from '../read/declarations';
import { type LocalBinding, readMethods } from '../read/locals';
import type { SourceModule } from '../read/module';
import type { Request } from '../request';

/** The instance methods that a request is about, signed or not. Only pointing into one instance needs no option. */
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
    // The head stands for all the methods, and a comment or pragma for the one below it.
    const isHead = from <= (instance.node?.childForFieldName('patterns')?.endIndex ?? instance.start);
    return isHead ? methods : (methods.find(({ start }) => start > to) ?? []);
  });
}

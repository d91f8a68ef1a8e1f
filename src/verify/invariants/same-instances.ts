import { unique } from '../../collections';
import { splitQualified } from '../../lexical';
import type { SynonymTable } from '../../scope/synonym-table';
import { Definitions } from '../../syntax/definitions';
import { hasExtension } from '../../syntax/language';
import { SourceModule } from '../../syntax/module';
import type { Node } from '../../syntax/node';
import { rangeOf } from '../../syntax/parse';
import type { ScratchModule } from '../../typecheck/scratch-module';
import { applicationOf } from '../../types/application';
import { printUnqualified } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import { constraintsOf } from '../../types/tidy';
import { named, namesOf, partsOf, type Type } from '../../types/type';

/** The head of an instance in one of the project's modules. */
interface Instance {
  className: string;
  arguments: Type[];
  /** From its pragma or its module's extensions. */
  overlap: 'incoherent' | 'overlapping' | undefined;
}

/**
 * Narrowing moves the choice of an instance from a binding's callers into its body, or fixes it at a more
 * specific type. That can select another instance, if a more specific one is INCOHERENT or if only an
 * importer can see it. Here `row` uses the first instance at `Pretty a => a -> String`, and the second at
 * `Char -> String`:
 *
 *     instance Pretty a => Pretty [a]
 *     instance {-# INCOHERENT #-} Pretty [Char]
 *     row x = pretty [x, x]
 *
 * The returned function tests whether a variable of `type` can safely be narrowed to `value`, which must be
 * normalised.
 */
export async function overlapTest(
  { summary, module, compiler }: ScratchModule,
  importers: SourceModule[],
  synonymTable: SynonymTable,
): Promise<(type: Type, value: Type) => boolean> {
  const graph = await compiler.moduleGraph();
  const instancesAt = (paths: string[]): Instance[] =>
    paths.flatMap((path) => {
      const text = path === module.path ? module.text : compiler.textOf(path);
      return text.includes('instance') &&
        (importers.length > 0 || /incoherent/i.test(text + compiler.language.join()))
        ? instancesOf(new SourceModule(path, text), compiler.language)
        : [];
    });
  const own = [summary, ...graph.dependenciesOf(summary)].map(({ path }) => path);
  const further = unique([...importers, ...graph.dependenciesOf(...importers)].map(({ path }) => path));
  const [visible, hidden] = [instancesAt(own), instancesAt(further.filter((path) => !own.includes(path)))];
  const overlapping = new Set(
    [...visible, ...hidden].flatMap(({ className, overlap }) => (overlap ? className : [])),
  );
  const incoherent = visible.filter(({ overlap }) => overlap === 'incoherent');
  await synonymTable.learnAll([...incoherent, ...hidden].flatMap((instance) => instance.arguments));

  return (type, value) => {
    const classes = constraintsOf(type)
      .flatMap(namesOf)
      .map(({ base }) => base);
    const rivals = hidden.filter(
      ({ className }) => overlapping.has(className) || classes.includes(className),
    );
    const brought = constructorsOf(value);
    return [...incoherent, ...rivals].every((instance) => {
      const wanted = instance.arguments.flatMap((argument) =>
        constructorsOf(synonymTable.normalise(argument)),
      );
      const isForOwnType =
        !incoherent.includes(instance) && wanted.some((name) => isDefinedIn(importers, name));
      return isForOwnType || (wanted.length > 0 && !wanted.some((name) => brought.includes(name)));
    });
  };
}

function isDefinedIn(modules: SourceModule[], name: string): boolean {
  return modules.some((module) => new Definitions(module).defines(named(name)));
}

/** The type constructors in a type, including those of lists, tuples and functions. */
function constructorsOf(type: Type): string[] {
  return partsOf(type)
    .map((part) => applicationOf(part).head)
    .flatMap((head) => (head.kind === 'variable' ? [] : printUnqualified(head)));
}

function instancesOf(module: SourceModule, language: string[]): Instance[] {
  const overlapOf = (node: Node): Instance['overlap'] => {
    const pragma = node.namedChildren.find(({ type }) => type === 'pragma')?.text ?? '';
    if (/incoherent/i.test(pragma) || hasExtension(module, language, 'IncoherentInstances')) {
      return 'incoherent';
    }
    return pragma !== '' || hasExtension(module, language, 'OverlappingInstances')
      ? 'overlapping'
      : undefined;
  };
  return module.declarations.flatMap(({ node }) => {
    const name = /instance$/.test(node?.type ?? '') ? node?.childForFieldName('name') : undefined;
    if (!node || !name) return [];
    const patterns = node.childForFieldName('patterns')?.namedChildren ?? [];
    const args = patterns.flatMap((pattern) => parseTypeIfPossible(module.codeOf(rangeOf(pattern))) ?? []);
    return { className: splitQualified(name.text).base, arguments: args, overlap: overlapOf(node) };
  });
}

import { lastIndexWhere, unique } from '../collections';
import { marginAt } from '../edits/lines';
import { isOperator } from '../lexical';
import type { Declaration } from '../syntax/declarations';
import { contains, insertion, type Range, sortEdits, type TextEdit } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import { definedNames, isBinding } from '../syntax/names';
import { rangeOf, trimmed } from '../syntax/parse';
import { directivesIn } from '../syntax/preprocessor';
import { prefixForm } from '../types/type';
import type { MappedDiagnostic, ScratchModule } from './scratch-module';

/** An expression that has any type. Unlike `undefined`, it needs nothing in scope. */
const ANYTHING = "let addsig'stub = addsig'stub in addsig'stub";

/**
 * The guard never matches, so a splice that runs the definition fails at once instead of looping in `body`.
 */
function unreachableDefinition(name: string, body = ANYTHING): string {
  return `${prefixForm(name)} | 'a' <- 'b' = ${body}`;
}

/** A stub of the form `f = M.f`. It fits any signature that is not ambiguous, even one of higher rank. */
export function selfDefinition(module: SourceModule, name: string): string {
  const qualified = `${module.name}.${name}`;
  return unreachableDefinition(name, isOperator(name) ? `(${qualified})` : qualified);
}

/** The declaration that an error is due to, which for a syntax error may lie before it. */
export function declarationAtFault(
  module: SourceModule,
  { declaration, offset, content, edit }: MappedDiagnostic,
  isStubbed: (declaration: Declaration) => boolean,
): Declaration | undefined {
  if (edit || content.kind !== 'syntax-error') return declaration;
  // An open brace switches layout off, so GHC may read on through several declarations.
  const unclosed = module.declarations.find(
    (one) => one.hasOpenBrace && one.start <= offset && !isStubbed(one),
  );
  // GHC reports an unfinished declaration at the first token of the next one.
  const previous = module.neighbour(offset, -1);
  const isUnfinished = declaration?.start === offset && previous && !previous.node && !isStubbed(previous);
  return unclosed ?? (isUnfinished ? previous : declaration);
}

/**
 * Edits that remove an error from the copy and keep as much code as possible. `failedAgain` means that the
 * declaration was stubbed before and still fails, so a binding is removed altogether.
 */
export function stubsFor(
  scratch: ScratchModule,
  culprit: Declaration,
  error: MappedDiagnostic,
  failedAgain: boolean,
): TextEdit[] {
  const { module } = scratch;
  const replace = (range: Range, text = ''): TextEdit => replaceCode(module, range, text);
  const remove = (ranges: Range[]): TextEdit[] => ranges.map((range) => replace(range));

  if (culprit.kind === 'binding' || culprit.kind === 'signature') {
    const clauses = unique(culprit.names.flatMap((name) => module.clausesOf(name)));
    // A signature without a binding still gives its users the right type, so keep it and add a stub.
    const unbound = culprit.names.filter((name) => module.clausesOf(name).length === 0);
    if (unbound.length > 0 && !culprit.isPattern && error.content.kind === 'signature-without-binding') {
      return [replace(culprit, `${module.codeOf(culprit)}; ${definitions(unbound)}`)];
    }
    if (culprit.isPattern || failedAgain) {
      return remove([culprit, ...clauses, ...culprit.names.flatMap((name) => module.signaturesOf(name))]);
    }
    const kept =
      culprit.kind === 'binding'
        ? [culprit]
        : culprit.names.flatMap((name) => module.clausesOf(name)[0] ?? []);
    // The names must stay defined, because signatures, fixity declarations and the export list refer to them.
    const redefine = ({ names, ...range }: Declaration): TextEdit =>
      scratch.hasExtension('AllowAmbiguousTypes')
        ? stubDefinition(module, range, names)
        : replace(range, names.map((name) => selfDefinition(module, name)).join('; '));
    return [...remove([culprit, ...clauses]), ...kept.map(redefine)];
  }

  const methods = methodClausesOf(module, culprit);
  const method = error.edit ? undefined : methods.find((one) => contains(one, error.offset));
  if (method) {
    return [
      ...remove(methods.filter(({ names }) => names[0] === method.names[0])),
      stubDefinition(module, method, method.names),
    ];
  }
  // Keep a declaration that only lacks an instance, since others probably need it. A more serious error
  // cannot stay, because GHC would then not report new ones.
  if (error.deferred && error.content.kind === 'no-instance') return [];

  switch (culprit.kind) {
    case 'header': {
      const entries = culprit.node?.childForFieldName('exports')?.namedChildren.map(rangeOf) ?? [];
      return withoutEntry(module, entries, error) ?? [replace(culprit, `module ${module.name} where`)];
    }
    case 'import': {
      const entries = module.imports.find(({ start }) => start === culprit.start)?.list?.items ?? [];
      const isLost = !culprit.node || error.content.kind === 'unknown-module';
      return withoutEntry(module, entries, error) ?? (isLost ? remove([culprit]) : []);
    }
    case 'instance': {
      // Keep the instance head if possible. Without it, GHC would infer extra constraints for the instance's
      // users.
      const isHeadAtFault = error.edit?.start === culprit.start;
      return [replace(culprit, isHeadAtFault ? '' : /^[^]*?(?=\swhere\b)/.exec(module.codeOf(culprit))?.[0])];
    }
    default:
      return culprit.start < (module.bodyStart?.start ?? 0) ? [] : remove([culprit]);
  }
}

/** The clauses that a class or an instance gives its methods. */
export function methodClausesOf(
  module: SourceModule,
  { node }: Declaration,
): (Range & { names: string[] })[] {
  return (node?.childForFieldName('declarations')?.namedChildren ?? [])
    .filter(isBinding)
    .map((clause) => ({ ...trimmed(module.code, rangeOf(clause)), names: definedNames(clause) }));
}

/** Replaces a range of code with definitions of `names` that fit any type. */
export function stubDefinition(module: SourceModule, range: Range, names: string[]): TextEdit {
  return replaceCode(module, range, definitions(names));
}

/**
 * Replaces a range of code but keeps its CPP directives, since the matching `#if` or `#endif` may lie outside
 * it.
 */
export function replaceCode(module: SourceModule, { start, end }: Range, text = ''): TextEdit {
  const directives = directivesIn(module.program.slice(start, end)).map((line) => `\n${line}\n`);
  return { start, end, text: text + directives.join('') };
}

/** Takes the entry that an error is about out of an import or export list, with its comma. */
function withoutEntry(
  module: SourceModule,
  entries: Range[],
  error: MappedDiagnostic,
): TextEdit[] | undefined {
  const entry = error.edit ? undefined : entries.find((one) => contains(one, error.offset));
  if (!entry) return undefined;
  const comma = /^\s*,/.exec(module.code.slice(entry.end))?.[0] ?? '';
  const range = { start: entry.start, end: entry.end + comma.length };
  return [replaceCode(module, range)];
}

function definitions(names: string[]): string {
  return names.map((name) => unreachableDefinition(name)).join('; ');
}

/** A module called Main must define `main`, which an unfinished program may not do yet. */
export function stubForMain(module: SourceModule, { content }: MappedDiagnostic): TextEdit | undefined {
  if (content.kind !== 'no-main') return undefined;
  return insertion(
    module.text.length,
    `\n${marginAt(module, module.bodyStart?.start ?? 0)}${definitions(['main'])}\n`,
  );
}

/** Combines edits with stubs, and drops each edit that overlaps a stub. */
export function overlay(edits: TextEdit[], stubs: TextEdit[]): TextEdit[] {
  const sorted = sortEdits(stubs);
  const isCovered = (edit: TextEdit): boolean =>
    edit.start < (sorted[lastIndexWhere(sorted, ({ start }) => start < edit.end)]?.end ?? 0);
  return [...edits.filter((edit) => !isCovered(edit)), ...stubs];
}

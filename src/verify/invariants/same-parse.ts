// Invariant: the existing code parses as before, and its type variables keep their meaning.

import { groupBy } from '../../collections';
import { typeRange, writtenType } from '../../edits/signature-parts';
import { signatureNode } from '../../syntax/declarations';
import { applyEdits, contains, EditedText, type Range, sortEdits, type TextEdit } from '../../syntax/edits';
import { dependsOnColumn } from '../../syntax/layout';
import { Lines } from '../../syntax/lines';
import { instanceVariables, readLocals, readMethods } from '../../syntax/locals';
import { SourceModule } from '../../syntax/module';
import type { Node } from '../../syntax/node';
import type { ScratchModule } from '../../typecheck/scratch-module';
import { WILDCARD } from '../../types/match';
import { freeVariablesOf } from '../../types/type';
import { type Violation, violation } from './violation';

/** Reports edits that shift the first line of a layout block sideways, out of line with the rest of it. */
export function movedBlocks(module: SourceModule, edits: TextEdit[]): Violation[] {
  const { lines } = module;
  const byLine = groupBy(sortEdits(edits), ({ end }) => lines.lineAt(end));
  return [...byLine.values()].flatMap((onLine) =>
    onLine.flatMap((edit, index) => {
      const start = lines.startAround(onLine[0]?.start ?? 0);
      const moved = onLine
        .slice(0, index + 1)
        .map((one) => ({ ...one, start: one.start - start, end: one.end - start }));
      const before = applyEdits(module.text.slice(start, edit.end), moved);
      const shift = new Lines(before).layoutColumn(before.length) - lines.layoutColumn(edit.end);
      if (!dependsOnColumn(module, edit.end, shift)) return [];
      const consequence = `a block that opens on line ${lines.lineAt(edit.end)} would move; split that line at its ";"`;
      return violation(module, edit.start, consequence, edit);
    }),
  );
}

/**
 * Reports existing annotations whose type variables would be captured by a new `forall`, or by turning on
 * ScopedTypeVariables. Here `big` is an Integer, but under `f :: forall a. …` it would have the type of `x`:
 *
 *     f :: (Num a, Show a) => a -> String
 *     f x = show big where { big :: Num a => a; big = 2 ^ 64 }
 */
export function capturedVariables(scratch: ScratchModule, edits: TextEdit[], pragmas: string[]): Violation[] {
  const { module } = scratch;
  const [wasScoped, becomesScoped] = [scratch.hasExtension(SCOPED), pragmas.includes(SCOPED)];
  if (!becomesScoped && !(wasScoped && edits.some(({ text }) => /forall|∀/.test(text)))) return [];

  const edited = new EditedText(module.text, edits);
  const known = new Set(
    (wasScoped ? scopedUses(module) : []).map(({ offset, variable }) => `${offset} ${variable}`),
  );
  return scopedUses(new SourceModule(module.path, edited.text)).flatMap(({ offset, variable, binder }) => {
    const use = edited.origin(offset);
    if (use.edit || known.has(`${use.offset} ${variable}`)) return [];
    const culprit = edited.origin(binder).edit ?? edits.find(({ text }) => text.includes(SCOPED));
    const line = module.lines.lineAt(use.offset);
    const consequence = `the type variable ${variable} on line ${line} would come to mean an outer one; rename it there`;
    return violation(module, use.offset, consequence, culprit);
  });
}

const SCOPED = 'ScopedTypeVariables';

interface ScopedUse {
  /** The offset of the annotation's type. */
  offset: number;
  variable: string;
  /** The offset of the signature's type, or of the instance or class, that binds the variable. */
  binder: number;
}

/**
 * Finds the type variables in annotations that, under ScopedTypeVariables, are bound by an enclosing `forall`
 * or by the head of a class or an instance.
 */
function scopedUses(module: SourceModule): ScopedUse[] {
  return module.declarations.flatMap((declaration) => {
    const { node, names, kind, start } = declaration;
    const annotations = kind === 'signature' ? [] : (node?.descendantsOfType('signature') ?? []);
    if (annotations.length === 0) return [];
    const boundBy = (signature: Node | undefined, scope: Range): BinderScope[] => {
      const type = signature && writtenType(module, signature);
      if (!signature || type?.kind !== 'forall' || type.visible) return [];
      return [
        {
          ...scope,
          variables: type.binders.map(({ name }) => name),
          binder: typeRange(module, signature).start,
        },
      ];
    };
    const methods = readMethods(module, declaration);
    const scopes: BinderScope[] = [
      ...names
        .flatMap((name) => module.signaturesOf(name))
        .flatMap((one) => boundBy(signatureNode(one), declaration)),
      ...methods.map((method) => ({ ...method, variables: instanceVariables(declaration), binder: start })),
      ...[...(kind === 'instance' ? methods : []), ...readLocals(module, declaration)].flatMap((one) =>
        boundBy(one.signature, one),
      ),
      ...annotations.flatMap((one) =>
        one.childForFieldName('expression')
          ? boundBy(one, { start: one.startIndex, end: typeRange(module, one).start })
          : [],
      ),
    ];
    // A variable in a pattern signature, as in `\(x :: a) -> …`, names the same type with or without an outer
    // `forall`.
    const variablesIn = (annotation: Node): string[] =>
      freeVariablesOf(writtenType(module, annotation) ?? WILDCARD);
    const inPatterns = annotations.filter((one) => one.childForFieldName('pattern')).flatMap(variablesIn);
    return annotations.flatMap((annotation) => {
      const { start: offset } = typeRange(module, annotation);
      return variablesIn(annotation).flatMap((variable) => {
        const scope = scopes.findLast((one) => contains(one, offset) && one.variables.includes(variable));
        return scope && !inPatterns.includes(variable) ? { offset, variable, binder: scope.binder } : [];
      });
    });
  });
}

interface BinderScope extends Range, Pick<ScopedUse, 'binder'> {
  variables: string[];
}

// The first invariant: the old code parses as before, and each of its type variables means what it did.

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

/** The edits that would move a layout block sideways, away from the lines that continue it. */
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
 * The annotations whose variables a new `forall`, or ScopedTypeVariables itself, would bind. Here `big` is an Integer,
 * and under `f :: forall a. …` it would have the type of `x`:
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
  /** Of the annotation. */
  offset: number;
  variable: string;
  /** The offset of the signature's type, or of the instance or class, that binds the variable. */
  binder: number;
}

/** Under ScopedTypeVariables, the free variables of annotations that a signature or a head around them binds. */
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
    // A variable of a pattern's signature stands for one particular type, with or without an outer forall.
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

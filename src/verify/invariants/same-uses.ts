// Invariant: code that compiled before an update, and whose signature stays, uses each binding just as it did.

import { basename } from 'node:path';
import type { SkipCause } from '../../request';
import { SynonymTable } from '../../scope/synonym-table';
import type { SourceModule } from '../../syntax/module';
import { freeNames } from '../../syntax/names';
import type { Node } from '../../syntax/node';
import type { Draft } from '../../typecheck/draft';
import type { ScratchModule } from '../../typecheck/scratch-module';
import { match } from '../../types/match';
import { bodyOf, constraintsOf } from '../../types/tidy';
import { specifiedVariablesOf } from '../../types/type';
import type { Plan } from '../plan';
import { overlapTest } from './same-instances';
import { type Violation, violation } from './violation';

/**
 * A reason not to give another type to a binding that compiles as it is. Its users must be able to go on at the old
 * type, with the same instances, and what it computes once must not be computed at each use.
 */
export async function changeOfUses(
  scratch: ScratchModule,
  { name, declaration, replaced }: Draft,
): Promise<SkipCause | undefined> {
  if (!replaced?.working) return undefined;
  const { before, after, users } = replaced.working;
  const values = match(bodyOf(after), bodyOf(before));
  const [user] = users;
  if (!values && user) {
    const message = `${basename(user.path)}:${user.line} would then use ${name} at another type`;
    return { reason: 'changes-meaning', message, places: users };
  }
  const gainsContext = constraintsOf(before).length === 0 && constraintsOf(after).length > 0;
  if (
    gainsContext &&
    declaration.node?.type === 'bind' &&
    mayShareWork(declaration.node, name, bodyOf(after).kind === 'function')
  ) {
    return {
      reason: 'changes-meaning',
      message: `with a constraint, ${name} would be computed anew at each use`,
    };
  }
  const generalised = [...(values?.values() ?? [])].filter(({ kind }) => kind !== 'variable');
  if (generalised.length === 0) return undefined;
  const keepsInstances = await overlapTest(
    scratch,
    [],
    await SynonymTable.of(scratch.module, scratch.compiler),
  );
  return generalised.every((value) => keepsInstances(after, value))
    ? undefined
    : { reason: 'changes-meaning', message: `at a more general type, ${name} could choose another instance` };
}

/**
 * Whether a binding without parameters may compute something ahead of its calls. One that only composes names and
 * lambdas, as `liftIO . hPutStrLn stderr` does, has nothing to share.
 */
function mayShareWork(clause: Node, name: string, isFunction: boolean): boolean {
  const isAtom = (node: Node): boolean =>
    /^(variable|constructor|qualified|literal|prefix_id|operator|infix_id|unit|lambda\w*)$/.test(node.type) ||
    (/^(parens|left_section|right_section)$/.test(node.type) && node.namedChildren.every(isAtom));
  const isComposed = (node: Node | null): boolean => {
    if (node?.type === 'infix') {
      return node.childForFieldName('operator')?.text === '.' && node.namedChildren.every(isComposed);
    }
    const [head, argument] = node?.namedChildren ?? [];
    if (node?.type === 'apply' && head && argument) return isComposed(head) && isAtom(argument);
    return node !== null && isAtom(node);
  };
  const body = clause.childForFieldName('match')?.childForFieldName('expression') ?? null;
  const isRecursive = body?.type.startsWith('lambda') !== true && freeNames(clause).includes(name);
  const hasConstants =
    clause.childForFieldName('binds')?.namedChildren.some(({ type }) => type === 'bind') ?? false;
  return !isFunction || hasConstants || isRecursive || !isComposed(body);
}

/** Reports the signatures in which a type argument, as in `pair @Int`, would go to another variable than before. */
export function movedTypeArguments(module: SourceModule, { signatures }: Plan): Violation[] {
  return [...signatures].flatMap(([{ draft }, { type, edits }]) => {
    const [before = [], after] = [draft.replaced?.variableOrder, specifiedVariablesOf(type)];
    const isMoved = before.some((one, index) => (after[index] ?? one) !== one);
    return isMoved
      ? violation(
          module,
          draft.offset,
          `the type arguments of ${draft.name} would go to other variables`,
          edits[0],
        )
      : [];
  });
}

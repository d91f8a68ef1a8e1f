// Invariant: recursive calls get the same dictionaries and implicit parameters as before.

import { closure, indexBy, remember, unique } from '../../collections';
import { splitQualified } from '../../lexical';
import type { SkipCause } from '../../request';
import type { Declaration } from '../../syntax/declarations';
import { localGroupAt } from '../../syntax/locals';
import type { SourceModule } from '../../syntax/module';
import { bareName, definedNames, freeNames, isBinding, signedNameNodes } from '../../syntax/names';
import type { Node } from '../../syntax/parse';
import type { Draft } from '../../typecheck/draft';
import type { ScratchModule } from '../../typecheck/scratch-module';
import { parseTypeIfPossible } from '../../types/parse';
import { bodyOf, constraintsOf } from '../../types/tidy';
import { partsOf, type Type } from '../../types/type';

/** The bindings of one scope that have no signature. */
interface UnsignedScope {
  clausesOf(name: string): Node[];
  usesOf(name: string): string[];
}

/**
 * Without a signature, a recursive call reuses the dictionaries and implicit parameters of its caller. With
 * one, its constraints are solved again at the call. This returns a reason to skip the binding where that
 * changes a result or loses the sharing of a constant. GHC warns about neither.
 */
export async function changeOfMeaning(scratch: ScratchModule, draft: Draft): Promise<SkipCause | undefined> {
  if (!draft.inferred.includes('=>') || draft.kind === 'updated' || draft.kind === 'method') return undefined;
  // Under the monomorphism restriction, a recursive group that contains a constant has no constraints, so
  // there is no sharing to lose.
  const mayBeShared = draft.isLocal === true || scratch.hasExtension('NoMonomorphismRestriction');
  if (!mayBeShared && !draft.inferred.includes('?')) return undefined;

  const { module } = scratch;
  const scope = draft.isLocal ? localScope(draft) : topLevelScope(module);
  const group = recursiveGroup(draft.name, scope).flatMap((name) => scope.clausesOf(name));
  const type = parseTypeIfPossible(draft.inferred);
  const constraints = type ? constraintsOf(type) : [];
  for (const { name } of group.length > 0 ? constraints.filter((one) => one.kind === 'implicit') : []) {
    const isRebound =
      group.some((clause) => binds(clause, name)) ||
      (await calleeTypes(scratch, group)).some((callee) => bindsForArgument(callee, name));
    if (isRebound) {
      return skipCause(`its recursive calls would see the rebound ${name}, which now they do not`);
    }
  }
  const constant = mayBeShared && constraints.length > 0 ? group.find(isConstant) : undefined;
  return (
    constant && skipCause(`${definedNames(constant).join(', ')} would be computed anew at each recursive use`)
  );
}

function skipCause(consequence: string): SkipCause {
  return { reason: 'changes-meaning', message: `with a signature, ${consequence}` };
}

/** The names that are mutually recursive with this one, itself included. Empty if it is not recursive. */
function recursiveGroup(name: string, scope: UnsignedScope): string[] {
  const reachOf = (start: string): Set<string> => closure(scope.usesOf(start), (used) => scope.usesOf(used));
  const reach = reachOf(name);
  return reach.has(name) ? [...reach].filter((other) => reachOf(other).has(name)) : [];
}

function topLevelScope(module: SourceModule): UnsignedScope {
  const unsigned = (name: string): Declaration[] => (module.hasSignature(name) ? [] : module.clausesOf(name));
  return {
    clausesOf: (name) => unsigned(name).flatMap(({ node }) => node ?? []),
    usesOf: (name) => unsigned(name).flatMap((clause) => module.usesOf(clause)),
  };
}

function localScope({ declaration, offset }: Draft): UnsignedScope {
  const members = localGroupAt(declaration, offset)?.namedChildren ?? [];
  const signatures = members.filter(({ type }) => type === 'signature');
  const signed = signatures.flatMap(signedNameNodes).map(({ text }) => bareName(text));
  const byName = indexBy(members.filter(isBinding), definedNames);
  const clausesOf = (name: string): Node[] => (signed.includes(name) ? [] : (byName.get(name) ?? []));
  const uses = new Map<string, string[]>();
  return { clausesOf, usesOf: (name) => remember(uses, name, () => clausesOf(name).flatMap(freeNames)) };
}

function binds(clause: Node, parameter: string): boolean {
  return clause
    .descendantsOfType('implicit_variable')
    .some(
      ({ id, text, parent }) => text === parameter && parent?.type === 'bind' && parent.firstChild?.id === id,
    );
}

/** Whether a function binds an implicit parameter for its argument, as in `((?level :: Int) => a) -> a`. */
function bindsForArgument(type: Type, parameter: string): boolean {
  return partsOf(bodyOf(type)).some((part) => part.kind === 'implicit' && part.name === parameter);
}

/** The declared types of the functions that these clauses use, from this module or from its imports. */
async function calleeTypes({ module, compiler }: ScratchModule, clauses: Node[]): Promise<Type[]> {
  const listings = await Promise.all(module.imports.map((entry) => compiler.moduleInfo.browse(entry.module)));
  return unique(clauses.flatMap(freeNames))
    .flatMap((name) => [
      ...module.signaturesOf(name).map(({ node }) => node?.childForFieldName('type')?.text),
      ...listings.map(({ values }) => values.get(splitQualified(name).base)?.type),
    ])
    .flatMap((text) => (text === undefined ? [] : (parseTypeIfPossible(text) ?? [])));
}

function isConstant(clause: Node): boolean {
  const body = clause.childForFieldName('match')?.childForFieldName('expression');
  return clause.type === 'bind' && body?.type.startsWith('lambda') !== true;
}

import { closure, indexBy, remember } from '../collections';
import { type Draft, parseInferred } from '../infer/draft';
import type { Declaration } from '../read/declarations';
import type { SourceModule } from '../read/module';
import { bareName, definedNames, freeNames, isBinding, signedNameNodes } from '../read/names';
import type { Node } from '../read/syntax';
import type { Refusal } from '../request';
import type { Workbench } from '../slice/workbench';
import { constraintsOf } from '../types/tidy';

/** The bindings of one scope that have no signature. */
interface Peers {
  clausesOf(name: string): Node[];
  usesOf(name: string): string[];
}

/**
 * Without a signature, a recursive call reuses the dictionaries and implicit parameters of its caller. With one,
 * it finds them afresh. This tells where that would change the program, which GHC gives no warning of.
 */
export function changeOfMeaning(bench: Workbench, draft: Draft): Refusal | undefined {
  if (!draft.inferred.includes('=>') || draft.kind === 'updated' || draft.kind === 'method') return undefined;
  // Under the restriction, a group with a constant in it has no constraints.
  const mayBeShared = draft.isLocal === true || bench.hasExtension('NoMonomorphismRestriction');
  if (!mayBeShared && !draft.inferred.includes('?')) return undefined;

  const { module } = bench;
  const peers = draft.isLocal ? localPeers(draft) : topLevelPeers(module);
  const group = recursiveGroup(draft.name, peers).flatMap((name) => peers.clausesOf(name));
  const type = parseInferred(draft.inferred);
  const constraints = type ? constraintsOf(type) : [];
  const rebound = constraints.find(
    (one) => one.kind === 'implicit' && group.some((clause) => rebinds(module, clause, one.name)),
  );
  if (rebound?.kind === 'implicit') {
    return refusal(`its recursive calls would see the rebound ${rebound.name}, which now they do not`);
  }
  const constant = mayBeShared && constraints.length > 0 ? group.find(isConstant) : undefined;
  return (
    constant && refusal(`${definedNames(constant).join(', ')} would be computed anew at each recursive use`)
  );
}

function refusal(consequence: string): Refusal {
  return { reason: 'changes-meaning', message: `with a signature, ${consequence}` };
}

/** The names in a cycle with this one, itself included. Empty if it is not recursive. */
function recursiveGroup(name: string, peers: Peers): string[] {
  const reachOf = (start: string): Set<string> => closure(peers.usesOf(start), (used) => peers.usesOf(used));
  const reach = reachOf(name);
  return reach.has(name) ? [...reach].filter((other) => reachOf(other).has(name)) : [];
}

function topLevelPeers(module: SourceModule): Peers {
  const unsigned = (name: string): Declaration[] =>
    module.signaturesOf(name).length > 0 ? [] : module.clausesOf(name);
  return {
    clausesOf: (name) => unsigned(name).flatMap(({ node }) => node ?? []),
    usesOf: (name) => unsigned(name).flatMap((clause) => module.usesOf(clause)),
  };
}

function localPeers({ declaration, offset }: Draft): Peers {
  let group = declaration.node?.descendantForIndex(offset) ?? null;
  while (group && group.type !== 'local_binds') group = group.parent;
  const members = group?.namedChildren ?? [];
  const signatures = members.filter(({ type }) => type === 'signature');
  const signed = signatures.flatMap(signedNameNodes).map(({ text }) => bareName(text));
  const byName = indexBy(members.filter(isBinding), definedNames);
  const clausesOf = (name: string): Node[] => (signed.includes(name) ? [] : (byName.get(name) ?? []));
  const uses = new Map<string, string[]>();
  return { clausesOf, usesOf: (name) => remember(uses, name, () => clausesOf(name).flatMap(freeNames)) };
}

/** Whether a clause binds an implicit parameter, or calls a function of this module that binds one for its argument. */
function rebinds(module: SourceModule, clause: Node, parameter: string): boolean {
  const mentions = (node: Node): Node[] =>
    node.descendantsOfType('implicit_variable').filter(({ text }) => text === parameter);
  const binds = mentions(clause).some(
    ({ id, parent }) => parent?.type === 'bind' && parent.firstChild?.id === id,
  );
  return (
    binds ||
    freeNames(clause)
      .flatMap((name) => module.signaturesOf(name))
      .flatMap(({ node }) => node?.descendantsOfType('parens') ?? [])
      .flatMap((argument) => argument.descendantsOfType('context'))
      .some((context) => mentions(context).length > 0)
  );
}

function isConstant(clause: Node): boolean {
  const body = clause.childForFieldName('match')?.childForFieldName('expression');
  return clause.type === 'bind' && body?.type.startsWith('lambda') !== true;
}

import { closure, remember } from '../../collections';
import { hasCustomPreprocessor } from '../../ghc/preprocessing';
import { type Declaration, hidesNames } from '../../syntax/declarations';
import type { Range } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { Node } from '../../syntax/node';
import { rangeOf } from '../../syntax/parse';
import { isFile } from '../../system/files';
import type { ScratchModule } from '../scratch-module';

/** What a slice must contain. */
export interface SliceTarget {
  /** The bindings that are to get signatures. */
  wanted: Declaration[];
  /** The bindings that take their types from their uses, as under the monomorphism restriction. */
  restricted: Declaration[];
  /** Any other declarations that must stay as they are. */
  alsoKept: Declaration[];
  /** Whether every name must stay defined, as for an importer. */
  keepsNames: boolean;
}

export interface SliceContents {
  /** The declarations that stay as they are. */
  kept: Set<Declaration>;
  /** Whether the names of the other declarations must stay defined. */
  keepsNames: boolean;
}

/**
 * The part of a module that GHC must see to infer and verify the wanted types. Undefined if the source text
 * does not show what uses what, so that the whole module is needed.
 */
export function contentsOf(scratch: ScratchModule, target: SliceTarget): SliceContents | undefined {
  const { module } = scratch;
  const { mentions } = module;
  const namesInMacros = mentions.inText(scratch.macros);
  const hidesUses =
    scratch.hasExtension('RebindableSyntax') ||
    hasCustomPreprocessor(scratch.summary, scratch.compiler.launch) ||
    namesInMacros.some((name) => module.signaturesOf(name).length === 0) ||
    [...target.wanted, ...target.restricted].some(
      (one) => hidesNames(one) && (one.node ?? one.names.length === 0),
    );
  if (hidesUses) return undefined;

  // A splice cannot run this module's code, but it can ask for the type of any name, and mention any.
  const spliced = scratch.mayHaveSplices
    ? module.declarations.filter((one) => splicesIn(one).length > 0)
    : [];
  // A macro can also paste a name together.
  const hasMacros = namesInMacros.length > 0 || /^#\s*(define|include)/m.test(module.program);
  const keepsNames = target.keepsNames || spliced.length > 0 || hasMacros || isFile(`${module.path}-boot`);

  const signed = new Map<string, boolean>();
  const signatureSuffices = (name: string): boolean =>
    remember(signed, name, () => canLoseBody(module, name));
  const declarationsOf = (name: string): Declaration[] => [
    ...module.signaturesOf(name),
    ...module.clausesOf(name),
  ];
  const mustStay = (declaration: Declaration): boolean => {
    const { kind, names, node, isPattern } = declaration;
    if (!node || isPattern || hidesNames(declaration) || !endsItsLine(module, declaration)) return true;
    if (kind === 'header' || kind === 'import' || kind === 'instance') return false;
    return names.length === 0 || (keepsNames && (kind !== 'binding' || !names.every(signatureSuffices)));
  };

  // The users of a restricted binding decide its type. If a user has no signature, its own users do too.
  const determiningUsers = closure(target.restricted, (one) =>
    one.names.every(signatureSuffices) ? [] : mentions.usersOf(one.names),
  );
  const kept = closure(
    [
      ...target.wanted.flatMap((declaration) => [declaration, ...mentions.usersOf(declaration.names)]),
      ...determiningUsers,
      ...target.alsoKept,
      ...spliced,
      // GHC reports an unfinished declaration at the start of the next, so keep the one after each that did
      // not parse.
      ...module.declarations.flatMap(({ node, start }) => (node ? [] : (module.neighbour(start, 1) ?? []))),
      ...module.declarations.filter(mustStay),
    ],
    (declaration) => [
      ...(declaration.kind === 'binding' ? declaration.names.flatMap(declarationsOf) : []),
      ...(declaration.kind === 'import' || (declaration.kind === 'header' && declaration.node)
        ? []
        : mentions.inDeclaration(declaration)
      ).flatMap((name) => (signatureSuffices(name) ? module.signaturesOf(name) : declarationsOf(name))),
    ],
  );
  return { kept, keepsNames };
}

export function splicesIn({ node }: Declaration): Node[] {
  if (!node) return [];
  return node.type === 'top_splice' ? [node] : node.descendantsOfType(['splice', 'quasiquote']);
}

/** Whether a binding's signature says all that its users need to know, in every configuration. */
function canLoseBody(module: SourceModule, name: string): boolean {
  const [signatures, clauses] = [module.signaturesOf(name), module.clausesOf(name)];
  const isPlain = (one: Declaration): boolean => !one.isPattern && !module.isConditional(one.start);
  const isComplete = (signature: Declaration): boolean => {
    const type = signature.node?.childForFieldName('type');
    return type ? !module.wordsOf(rangeOf(type)).some((word) => word.startsWith('_')) : false;
  };
  const definesItAlone = ({ node }: Declaration): boolean =>
    node !== undefined && (node.type === 'function' || !node.childForFieldName('pattern'));
  return (
    signatures.length > 0 &&
    [...signatures, ...clauses].every(isPlain) &&
    signatures.every(isComplete) &&
    clauses.every(definesItAlone)
  );
}

/**
 * A range can only be cut if no code follows it on its line. That code would change column, and so its
 * layout.
 */
export function endsItsLine(module: SourceModule, { end }: Range): boolean {
  return module.code.slice(end, module.lines.endAround(end)).trim() === '';
}

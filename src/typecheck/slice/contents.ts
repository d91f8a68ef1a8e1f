import { closure, remember, unique } from '../../collections';
import { hasCustomPreprocessor } from '../../ghc/preprocessing';
import { type Declaration, hidesNames } from '../../syntax/declarations';
import type { Range } from '../../syntax/edits';
import type { SourceModule } from '../../syntax/module';
import type { Node } from '../../syntax/node';
import { rangeOf } from '../../syntax/parse';
import { isFile } from '../../system/files';
import type { Type } from '../../types/type';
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
  /** The unsigned bindings that stay without their bodies, each with its known type. */
  typed: Map<string, Type>;
}

/**
 * The part of a module that GHC must see to infer and verify the wanted types. Undefined if the source text
 * does not show what uses what, so that the whole module is needed.
 */
export function contentsOf(scratch: ScratchModule, target: SliceTarget): SliceContents | undefined {
  const { module } = scratch;
  const namesInMacros = module.mentions.inText(scratch.macros);
  const hidesUses =
    scratch.hasExtension('RebindableSyntax') ||
    hasCustomPreprocessor(scratch.summary, scratch.compiler.launch) ||
    namesInMacros.some((name) => !module.hasSignature(name)) ||
    [...target.wanted, ...target.restricted].some(
      (one) => hidesNames(one) && (one.node ?? one.names.length === 0),
    );
  if (hidesUses) return undefined;

  // With macros every name stays defined, because a macro can paste one together.
  const hasMacros = namesInMacros.length > 0 || /^#\s*(define|include)/m.test(module.program);
  const keepsNames = target.keepsNames || hasMacros || isFile(`${module.path}-boot`);
  const { spliced, firstSplice } = splicedDeclarations(scratch);
  if (spliced.length === 0) return collect(scratch, { ...target, keepsNames }, []);

  // A splice cannot run this module's code, but it can ask for the type of any name, and mention any. So the splices
  // can only go if no binding takes its type from its uses, and nothing that stays contains one or can see what one
  // declares.
  const without =
    !keepsNames && target.restricted.length === 0 ? collect(scratch, target, spliced) : undefined;
  const needsSplice = (one: Declaration): boolean =>
    one.kind === 'instance'
      ? one.start >= firstSplice
      : without?.kept.has(one) === true && (spliced.includes(one) || one.start > firstSplice);
  return without && !module.declarations.some(needsSplice)
    ? without
    : collect(scratch, { ...target, alsoKept: [...target.alsoKept, ...spliced], keepsNames: true }, []);
}

/** Collects all that the target needs. Declarations without names always stay, except for the `optional` splices. */
function collect(
  { module, knownTypes }: ScratchModule,
  target: SliceTarget,
  optional: Declaration[],
): SliceContents {
  const { mentions } = module;
  const { keepsNames } = target;
  const known = new Map<string, Type | undefined>();
  const hasKnownType = (name: string): boolean =>
    remember(known, name, () => knownTypes?.typeOf(name)) !== undefined;
  const signed = new Map<string, boolean>();
  const signatureSuffices = (name: string): boolean =>
    remember(signed, name, () => canLoseBody(module, name));
  // A type application needs a signature, so a known type in place of a body would hide that error.
  const mayApplyTypes = (user: Declaration): boolean => module.codeOf(user).includes('@');
  const declarationsOf = (name: string): Declaration[] => [
    ...module.signaturesOf(name),
    ...module.clausesOf(name),
  ];
  const mustStay = (declaration: Declaration): boolean => {
    const { kind, names, node, isPattern } = declaration;
    if (!node || isPattern || hidesNames(declaration) || !endsItsLine(module, declaration)) return true;
    if (kind === 'header' || kind === 'import' || kind === 'instance') return false;
    if (names.length === 0) return !(node.type === 'top_splice' && optional.includes(declaration));
    return (
      keepsNames &&
      (kind !== 'binding' || !names.every((name) => signatureSuffices(name) || hasKnownType(name)))
    );
  };

  // The users of a restricted binding decide its type. If a user has no signature, its own users do too.
  const namesIn = (declarations: Declaration[]): string[] =>
    unique(declarations.flatMap(({ names }) => names));
  const determining = closure(namesIn(target.restricted), (name) =>
    signatureSuffices(name) ? [] : namesIn(mentions.usersOf([name])),
  );
  const determiningUsers = [
    ...target.restricted,
    ...mentions.usersOf([...determining].filter((name) => !signatureSuffices(name))),
  ];
  const wanted = namesIn(target.wanted);
  // Each name brings its declarations only once, or a function of many clauses would take quadratic time.
  const expanded = new Set<string>();
  const once = (name: string): Declaration[] => {
    if (expanded.has(name)) return [];
    expanded.add(name);
    return declarationsOf(name);
  };
  const kept = closure(
    [
      ...target.wanted,
      ...mentions.usersOf(wanted),
      ...determiningUsers,
      // A recursive group stays whole, since a known type for one member would change what the others infer.
      ...unique([...wanted, ...determining].map((name) => knownTypes?.groupOf(name) ?? [])).flat(),
      ...target.alsoKept,
      // GHC reports an unfinished declaration at the start of the next, so keep the one after each that did
      // not parse.
      ...module.declarations.flatMap(({ node, start }) => (node ? [] : (module.neighbour(start, 1) ?? []))),
      ...module.declarations.filter(mustStay),
    ],
    (declaration) => [
      ...(declaration.kind === 'binding' ? declaration.names.flatMap(once) : []),
      ...(declaration.kind === 'import' || (declaration.kind === 'header' && declaration.node)
        ? []
        : mentions.inDeclaration(declaration)
      ).flatMap((name) =>
        signatureSuffices(name) || (hasKnownType(name) && !mayApplyTypes(declaration))
          ? module.signaturesOf(name)
          : once(name),
      ),
    ],
  );
  const isCut = (name: string): boolean => !module.clausesOf(name).some((clause) => kept.has(clause));
  const typed = new Map(
    [...known].flatMap(([name, type]) => (type && isCut(name) ? [[name, type] as const] : [])),
  );
  return { kept, keepsNames, typed };
}

/** The declarations that contain a splice, and the offset of the first that may declare something. */
export function splicedDeclarations(scratch: ScratchModule): { spliced: Declaration[]; firstSplice: number } {
  const spliced = scratch.mayHaveSplices
    ? scratch.module.declarations.filter((one) => splicesIn(one).length > 0)
    : [];
  return { spliced, firstSplice: spliced.find(({ kind }) => kind !== 'binding')?.start ?? Infinity };
}

export function splicesIn({ node }: Declaration): Node[] {
  if (!node) return [];
  if (node.type === 'top_splice') return [node];
  // Looking at the text first is far quicker than walking the tree.
  return /\$\S|\|\]/.test(node.text) ? node.descendantsOfType(['splice', 'quasiquote']) : [];
}

/** Whether a binding's signature says all that its users need to know, in every configuration. */
export function canLoseBody(module: SourceModule, name: string): boolean {
  const [signatures, clauses] = [module.signaturesOf(name), module.clausesOf(name)];
  const isPlain = (one: Declaration): boolean => !one.isPattern && !module.isConditional(one.start);
  const isComplete = (signature: Declaration): boolean => {
    const type = signature.node?.childForFieldName('type');
    return type ? !module.wordsOf(rangeOf(type)).some((word) => word.startsWith('_')) : false;
  };
  return (
    signatures.length > 0 &&
    signatures.every(isPlain) &&
    signatures.every(isComplete) &&
    clauses.every((clause) => isPlainClause(module, clause))
  );
}

/** Whether a clause defines just one name, and does so in every configuration. */
export function isPlainClause(module: SourceModule, { node, isPattern, start }: Declaration): boolean {
  const definesOneName =
    node !== undefined && (node.type === 'function' || !node.childForFieldName('pattern'));
  return definesOneName && !isPattern && !module.isConditional(start);
}

/** Whether no code follows a range on its line. A cut would move such code, and so change its layout. */
export function endsItsLine(module: SourceModule, { end }: Range): boolean {
  return module.code.slice(end, module.lines.endAround(end)).trim() === '';
}

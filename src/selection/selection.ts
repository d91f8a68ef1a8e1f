import { unique } from '../collections';
import type { Request } from '../request';
import { type Declaration, hidesNames } from '../syntax/declarations';
import { Definitions } from '../syntax/definitions';
import { contains } from '../syntax/edits';
import { type LocalBinding, readLocals } from '../syntax/locals';
import type { SourceModule } from '../syntax/module';
import type { Node } from '../syntax/parse';
import { branchesAround } from '../syntax/preprocessor';
import { selectLocals, selectMethods } from './inner-selection';
import { pickDeclarations } from './pick';

/** One name in a top-level signature that the user wrote. `f, g :: Int` gives two of these. */
export interface ExistingSignature {
  name: string;
  signature: Declaration;
  node: Node;
}

/** What a request is about, as far as the syntax can tell. */
export interface Wanted {
  /** Whether a top-level name is to be signed. */
  includes(name: string): boolean;
  /** Whether the user pointed at particular declarations. */
  isExplicit: boolean;
  /**
   * Whether the user named each binding, or pointed at just one. An update then trusts that its body is as intended.
   */
  isParticular: boolean;
  /** The top-level bindings that seem to lack a signature. */
  unsigned: Declaration[];
  /** The signatures that may be replaced. */
  updatable: ExistingSignature[];
  /** The signature to narrow, if one signed binding was selected for that. */
  narrowable?: ExistingSignature;
  /** The names whose users an update starts from, even if their own signatures stay. */
  followed?: string[];
  /** The names that the selected `data`, `type` and `class` declarations define. An update starts from their users. */
  declared?: string[];
  /** Further declarations whose errors are wanted. */
  checked?: Declaration[];
  /** The declarations whose local signatures may be replaced. */
  updatableInside: Declaration[];
  locals: LocalBinding[];
  methods: LocalBinding[];
  /**
   * The declarations that tree-sitter cannot parse, but that seem to contain wanted local bindings or
   * wildcards.
   */
  unparsed: Declaration[];
  /** Whether to narrow types to those at which the bindings are used. */
  isNarrowing: boolean;
}

export function select(module: SourceModule, request: Request): Wanted {
  const { selection, options, update } = request;
  if (selection.kind === 'local-at' || selection.kind === 'local-lines') {
    const locals = selectLocals(module, selection).filter(({ signature }) => !signature);
    return {
      includes: () => false,
      isExplicit: true,
      isParticular: true,
      unsigned: [],
      updatable: [],
      updatableInside: [],
      locals,
      methods: [],
      unparsed: [],
      isNarrowing: options.narrow,
    };
  }
  const methods = selectMethods(module, request);
  const picked =
    selection.kind === 'all'
      ? undefined
      : new Set(pickDeclarations(module, selection, methods, options.local || update, update));
  const names =
    picked && new Set(selection.kind === 'names' ? selection.names : [...picked].flatMap((d) => d.names));
  // The `exported` option does not apply when the user selects particular declarations.
  const isExported = options.exported && selection.kind === 'all' ? exportTest(module) : undefined;
  const includes = (name: string): boolean => (names?.has(name) ?? true) && (isExported?.(name) ?? true);
  const chosen = module.declarations.filter((declaration) =>
    declaration.names.length > 0
      ? declaration.names.some(includes)
      : (picked?.has(declaration) ?? !isExported),
  );
  const declared =
    update && (picked ?? request.followsUsers)
      ? chosen.flatMap((one) => new Definitions(module).namesIn(one))
      : [];
  return {
    includes,
    declared,
    isExplicit: picked !== undefined,
    isParticular:
      selection.kind === 'names' || (names !== undefined && names.size <= 1 && declared.length === 0),
    unsigned: chosen.filter(
      (declaration) => declaration.kind === 'binding' && mayLackSignature(module, declaration),
    ),
    updatable: update ? chosen.flatMap(signedNames).filter(({ name }) => includes(name)) : [],
    ...(request.narrowsSigned &&
      names?.size === 1 && { narrowable: chosen.flatMap(signedNames).find(({ name }) => includes(name)) }),
    checked: mentioning(module, request.checkedWords ?? []),
    followed: request.followsUsers
      ? unique([...chosen, ...mentioning(module, declared)].flatMap((one) => one.names))
      : [],
    updatableInside: update ? chosen.filter(({ kind }) => kind !== 'signature') : [],
    locals: options.local
      ? chosen.flatMap((d) => readLocals(module, d)).filter(({ signature }) => !signature)
      : [],
    methods: methods.filter(({ signature }) => !signature),
    unparsed: chosen.filter((one) => !one.node && mayHideWantedBindings(module, one, request)),
    isNarrowing: options.narrow,
  };
}

export function needsGhc(wanted: Wanted): boolean {
  const { unsigned, narrowable, checked = [] } = wanted;
  return unsigned.length + checked.length > 0 || narrowable !== undefined || wantsMoreThanTopLevel(wanted);
}

/**
 * Whether the request only wants the general types of top-level bindings. The bodies of bindings that have
 * signatures cannot affect those.
 */
export function wantsOnlyTopLevel(wanted: Wanted): boolean {
  return !wanted.isNarrowing && !wantsMoreThanTopLevel(wanted);
}

/**
 * The declarations that get a signature or contain a binding that does. Undefined if the request narrows,
 * which can change the types of other declarations.
 */
export function declarationsToSign(wanted: Wanted): Declaration[] | undefined {
  const { unsigned, locals, methods, isNarrowing } = wanted;
  if (isNarrowing) return undefined;
  return unique([
    ...unsigned,
    ...wanted.unparsed,
    ...[...locals, ...methods].map(({ declaration }) => declaration),
  ]);
}

/** The declarations that a slice starts from. Undefined if the request needs the whole module. */
export function declarationsToLoad(wanted: Wanted): Declaration[] | undefined {
  const { updatableInside, isExplicit, checked = [], declared = [] } = wanted;
  const signed =
    (updatableInside.length > 0 && !isExplicit) || declared.length > 0
      ? undefined
      : declarationsToSign(wanted);
  return signed && [...signed, ...updatableInside, ...checked];
}

function mentioning(module: SourceModule, words: string[]): Declaration[] {
  const wanted = new Set(words);
  return wanted.size === 0
    ? []
    : module.declarations.filter((one) => module.wordsOf(one).some((word) => wanted.has(word)));
}

function mayHideWantedBindings(
  module: SourceModule,
  declaration: Declaration,
  { options, update }: Request,
): boolean {
  const words = module.wordsOf(declaration);
  if (declaration.kind === 'signature') return update && words.includes('_');
  return (
    options.local && declaration.kind === 'binding' && (words.includes('let') || words.includes('where'))
  );
}

function wantsMoreThanTopLevel(wanted: Wanted): boolean {
  const { updatable, updatableInside, declared = [], locals, methods, unparsed } = wanted;
  return [updatable, updatableInside, declared, locals, methods, unparsed].some(({ length }) => length > 0);
}

function signedNames(signature: Declaration): ExistingSignature[] {
  const { kind, isPattern, names, node } = signature;
  return kind === 'signature' && !isPattern && node ? names.map((name) => ({ name, signature, node })) : [];
}

function mayLackSignature(module: SourceModule, binding: Declaration): boolean {
  const holdsHere = (signature: Declaration): boolean =>
    branchesAround(module.branches, signature.start).every((branch) => contains(branch, binding.start));
  const isUnnamed = hidesNames(binding) && (binding.node !== undefined || binding.names.length === 0);
  return isUnnamed || binding.names.some((name) => !module.signaturesOf(name).some(holdsHere));
}

/**
 * Returns a test for whether a name is exported, or undefined if the module exports everything that it
 * defines.
 */
export function exportTest(module: SourceModule): ((name: string) => boolean) | undefined {
  if (!module.header) return (name) => name === 'main';
  const { exports } = module;
  if (!exports || exports.modules.includes(module.name)) return undefined;
  const own = `${module.name}.`;
  const names = exports.items.flatMap(({ name, children = [] }) => [name, ...children]);
  const exported = new Set(names.map((name) => (name.startsWith(own) ? name.slice(own.length) : name)));
  return (name) => exported.has(name);
}

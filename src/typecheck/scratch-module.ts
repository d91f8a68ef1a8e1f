import { AddsigError, type Problem } from '../errors';
import type { Compiler, Load } from '../ghc/compiler';
import type { Copy } from '../ghc/copy';
import { interferingWords, warningFlags } from '../ghc/flags';
import { type MessageContent, readContent } from '../ghc/messages/content';
import { type Diagnostic, mentionsImportCycle, withoutInferredForalls } from '../ghc/messages/diagnostics';
import { notUnderstood } from '../ghc/messages/not-understood';
import { outsideMacrosOf } from '../ghc/preprocessing';
import type { Declaration } from '../syntax/declarations';
import { blankRanges, EditedText, type TextEdit } from '../syntax/edits';
import { hasExtension, mayHaveSplices } from '../syntax/language';
import { Lines } from '../syntax/lines';
import { isLiterate, withoutBirdTracks } from '../syntax/literate';
import type { SourceModule } from '../syntax/module';
import { directivesIn } from '../syntax/preprocessor';
import { type ModuleSummary, summaryOf } from '../syntax/summary';
import type { Type } from '../types/type';

/** A diagnostic about an edited copy, traced back to the user's text. */
export interface MappedDiagnostic extends Diagnostic {
  offset: number;
  /** Set if the diagnostic points into text that an edit inserted. */
  edit?: TextEdit;
  declaration?: Declaration;
}

/**
 * An error in an imported module, which was replaced by a stand-in so that this module can be typechecked.
 */
export interface ImportError {
  problem: Problem;
  /** The names that the stand-in lacks because of the error. Undefined if any name may be missing. */
  names: string[] | undefined;
  /** Whether the code is complete and only its types disagree, so that a signature may be what is wrong. */
  isTypeError?: boolean;
}

/** The types of unsigned bindings that earlier requests have inferred, and that still hold. */
export interface EarlierTypes {
  /** A binding's type, if it can be written as its signature. */
  typeOf(name: string): Type | undefined;
  /** The clauses of all the bindings that are inferred together with this one. */
  groupOf(name: string): Declaration[];
  /** Notes that GHC did not accept a binding's type as its signature. */
  markUnwritable(name: string): void;
}

export interface PendingCheck {
  copy: Copy;
  read(load: Load): MappedDiagnostic[];
}

/** The result for a copy that was typechecked together with other modules. */
export interface SharedLoad {
  program: string;
  load: Load;
}

export type DiagnosticOfKind<Kind extends MessageContent['kind']> = MappedDiagnostic & {
  content: { kind: Kind };
};

export function isError({ severity }: MappedDiagnostic): boolean {
  return severity === 'error';
}

/** Whether an error is none of the known ones. They are compared by place, since GHC's words change with any type. */
export function isNew({ offset }: MappedDiagnostic, known: MappedDiagnostic[]): boolean {
  return !known.some((one) => one.offset === offset);
}

export function ofKind<Kind extends MessageContent['kind']>(
  kind: Kind,
  diagnostics: MappedDiagnostic[],
): DiagnosticOfKind<Kind>[] {
  return diagnostics.filter(
    (diagnostic): diagnostic is DiagnosticOfKind<Kind> => diagnostic.content.kind === kind,
  );
}

export function declarationsWith(
  diagnostics: MappedDiagnostic[],
  predicate: (diagnostic: MappedDiagnostic) => boolean,
): Set<Declaration> {
  return new Set(diagnostics.filter(predicate).flatMap(({ declaration }) => declaration ?? []));
}

/**
 * The top-level bindings that GHC says are under the monomorphism restriction. A restricted local binding does not
 * count, since all its uses are in the same declaration.
 */
export function restrictedDeclarations(diagnostics: MappedDiagnostic[]): Set<Declaration> {
  const isInBody = ({ declaration, offset }: MappedDiagnostic): boolean =>
    offset >
    (declaration?.node?.childForFieldName(declaration.kind === 'binding' ? 'match' : 'declarations')
      ?.startIndex ?? Infinity);
  return declarationsWith(
    diagnostics,
    (diagnostic) => diagnostic.content.kind === 'restriction' && !isInBody(diagnostic),
  );
}

/** Tries edits on a private copy of a module. */
export class ScratchModule {
  /** The errors of all the imports that have been replaced by stand-ins so far. */
  importErrors: ImportError[] = [];
  /** Set where earlier requests may have inferred some of the module's types. */
  knownTypes: EarlierTypes | undefined;
  readonly summary: ModuleSummary;
  private readonly program: string;
  private readonly copy: Omit<Copy, 'program'>;

  constructor(
    readonly module: SourceModule,
    readonly compiler: Compiler,
    readonly extraWarnings: string[],
    readonly signal?: AbortSignal,
  ) {
    // The file's OPTIONS_GHC would override our flags. Blank out those that interfere, and pass the warning
    // flags among them ahead of ours.
    const flags = interferingWords(module.options);
    this.summary = summaryOf(module);
    this.program = blankRanges(module.program, flags);
    this.copy = {
      path: module.path,
      summary: this.summary,
      warnings: [...warningFlags(flags.map(({ text }) => text)), ...extraWarnings],
    };
  }

  get mayHaveSplices(): boolean {
    return mayHaveSplices(this.module, this.compiler.language);
  }

  /** The text that the C preprocessor may put into the module's code: its own macros, and those from outside. */
  get macros(): string {
    const own = directivesIn(this.module.program).filter((line) => /^#\s*(define|include)/.test(line));
    return this.hasExtension('CPP')
      ? [...own, outsideMacrosOf(this.summary, this.compiler.launch)].join('\n')
      : own.join('\n');
  }

  hasExtension(extension: string): boolean {
    return hasExtension(this.module, this.compiler.language, extension);
  }

  /** Whether the copy contains the whole declaration. Only a `Slice` leaves anything out. */
  keeps(_declaration: Declaration | undefined): boolean {
    return true;
  }

  /** A `Slice` throws a `SliceTooSmallError` unless it keeps all of these. */
  require(_declarations: Declaration[]): void {
    // The whole module has them all.
  }

  /** Typechecks the module with these edits applied, unless `shared` is the result for just that text. */
  async check(edits: TextEdit[], shared?: SharedLoad): Promise<MappedDiagnostic[]> {
    const pending = this.prepareCheck(edits);
    const isAnswered = shared?.load.reached === true && shared.program === pending.copy.program;
    return pending.read(isAnswered ? shared.load : await this.compiler.typecheck(pending.copy));
  }

  /**
   * Splits `check` into the copy to load and a reader for the result, so that several modules can share a
   * load.
   */
  prepareCheck(edits: TextEdit[]): PendingCheck {
    this.signal?.throwIfAborted();
    const { path } = this.module;
    const originals = new Map(
      edits.map((edit) => [isLiterate(path) ? { ...edit, text: withoutBirdTracks(edit.text) } : edit, edit]),
    );
    const edited = new EditedText(this.program, [...originals.keys()]);
    return {
      copy: { ...this.copy, program: edited.text },
      read: (load) => this.mapDiagnostics(load, edited, originals),
    };
  }

  private mapDiagnostics(
    load: Load,
    edited: EditedText,
    originals: Map<TextEdit, TextEdit>,
  ): MappedDiagnostic[] {
    if (!load.reached) throw loadFailure(load);
    const { path } = this.module;
    const lines = new Lines(edited.text);
    const originalLine = (line: string): number =>
      this.module.lines.lineAt(edited.origin(lines.start(+line)).offset);
    return load.diagnostics.map((diagnostic) => {
      const { line = 1, column = 1 } = diagnostic.place ?? {};
      const { offset, edit } = edited.origin(lines.offsetAtLayoutColumn(line, column));
      const message = diagnostic.message
        .split(`${path}:`)
        .map((piece, index) =>
          index === 0 ? piece : piece.replace(/(?<=^\(?)\d+/, (n) => `${originalLine(n)}`),
        )
        .join(`${path}:`);
      const declaration = this.module.declarationAt(offset);
      return { ...diagnostic, message, offset, edit: edit && originals.get(edit), declaration };
    });
  }

  problemOf({ offset, message }: MappedDiagnostic): Problem {
    return {
      path: this.module.path,
      ...this.module.lines.positionAt(offset),
      message: withoutInferredForalls(message),
    };
  }
}

function loadFailure({ elsewhere, stray }: Load): AddsigError {
  if (elsewhere.length === 0 && !mentionsImportCycle(stray)) {
    return notUnderstood(stray.join('\n'));
  }
  const problems = elsewhere.flatMap(({ place, message }) =>
    place ? { path: place.file, line: place.line, column: place.column, message } : [],
  );
  const unplaced = [
    ...elsewhere.filter(({ place }) => !place).map(({ message }) => message),
    ...(problems.length > 0 ? [] : stray),
  ];
  const headline = problems[0]
    ? `${problems[0].path}, which this module needs, does not compile`
    : 'GHC cannot load this module';
  // GHC panics on a damaged interface file; that is a fault of the session, not of the user's code.
  const isFault = unplaced.some((message) => readContent(message, undefined).kind === 'panic');
  return new AddsigError(
    isFault ? 'ghci-failed' : 'does-not-compile',
    [headline, ...unplaced].join('\n'),
    problems,
  );
}

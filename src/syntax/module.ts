import { indexBy, lastIndexWhere, remember } from '../collections';
import { splitQualified, wordsIn } from '../lexical';
import type { Name } from '../types/type';
import { type Declaration, readDeclarations } from './declarations';
import type { Range } from './edits';
import { checkIsHaskell } from './encoding';
import { type Exports, type Import, readExports, readImport } from './imports';
import { Lines } from './lines';
import { isLiterate, unlit } from './literate';
import { Mentions } from './mentions';
import { freeNames } from './names';
import { parseProgram } from './parse';
import { blankLineMarkers, type Branch, branchesAround, readBranches } from './preprocessor';

/** A pragma at the top of the file, such as LANGUAGE or OPTIONS_GHC. */
export interface FilePragma extends Range {
  keyword: string;
  words: (Range & { text: string })[];
}

/**
 * What the syntax alone says about a Haskell file.
 * `text`, `program` and `code` have the same length, so an offset means the same place in each.
 */
export class SourceModule {
  /** The text that GHC is given: literate prose, the shebang and line markers are replaced with spaces. */
  readonly program: string;
  /** The program with its comments and CPP directives replaced with spaces too. */
  readonly code: string;
  readonly lines: Lines;
  readonly comments: Range[];
  readonly branches: Branch[];
  readonly declarations: Declaration[];
  readonly header: Declaration | undefined;
  /** The first import or declaration. */
  readonly bodyStart: Declaration | undefined;
  readonly name: string;
  readonly imports: Import[];
  readonly pragmas: FilePragma[];
  readonly mentions: Mentions;
  private readonly clauses: Map<string, Declaration[]>;
  private readonly signatures: Map<string, Declaration[]>;
  private readonly uses = new Map<Declaration, string[]>();

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    checkIsHaskell(path, text);
    this.program = programOf(path, text);
    const syntax = parseProgram(this.program);
    this.code = syntax.code;
    this.comments = syntax.comments;
    this.lines = new Lines(text);
    this.branches = readBranches(this.program);
    this.declarations = readDeclarations(syntax);
    this.clauses = indexBy(this.declarations, ({ kind, names }) => (kind === 'binding' ? names : []));
    this.signatures = indexBy(this.declarations, ({ kind, names }) => (kind === 'signature' ? names : []));
    this.mentions = new Mentions(this.declarations, this.code);
    this.header = this.declarations.find(({ kind }) => kind === 'header');
    this.bodyStart = this.declarations.find(
      ({ kind, names }) => kind !== 'header' && (kind !== 'pragma' || names.length > 0),
    );
    this.name = (this.header && /^module\s+([^\s({]+)/.exec(this.codeOf(this.header))?.[1]) ?? 'Main';
    this.imports = this.declarations.flatMap((entry) => (entry.kind === 'import' && readImport(entry)) || []);
    const top = (this.header ?? this.bodyStart)?.start ?? text.length;
    this.pragmas = this.declarations
      .filter(({ kind, start }) => kind === 'pragma' && start < top)
      .map((pragma) => readFilePragma(pragma, this.codeOf(pragma)));
  }

  /** Undefined when there is no export list. */
  get exports(): Exports | undefined {
    return this.header?.node && readExports(this.header.node);
  }

  /** The extensions that the file itself switches on or, with `No`, off. */
  get extensions(): string[] {
    return this.pragmas.flatMap(({ keyword, words }) =>
      words.flatMap(
        ({ text }) =>
          (keyword === 'LANGUAGE'
            ? text.match(/\w+/g)
            : /(?<=^-X)\w+/.exec(text.replace(/^-cpp$/, '-XCPP'))) ?? [],
      ),
    );
  }

  /** The words of its OPTIONS_GHC pragmas. */
  get options(): FilePragma['words'] {
    return this.pragmas
      .filter(({ keyword }) => keyword === 'OPTIONS_GHC' || keyword === 'OPTIONS')
      .flatMap(({ words }) => words);
  }

  codeOf({ start, end }: Range): string {
    return this.code.slice(start, end);
  }

  /** The last declaration that starts at or before an offset. */
  declarationAt(offset: number): Declaration | undefined {
    return this.declarations[this.indexAt(offset)];
  }

  /** The declaration that is `places` after the one at an offset, or before it if `places` is negative. */
  neighbour(offset: number, places: number): Declaration | undefined {
    return this.declarations[this.indexAt(offset) + places];
  }

  clausesOf(name: string): Declaration[] {
    return this.clauses.get(name) ?? [];
  }

  signaturesOf(name: string): Declaration[] {
    return this.signatures.get(name) ?? [];
  }

  hasSignature(name: string): boolean {
    return this.signatures.has(name);
  }

  /**
   * The free names of a declaration. Imported names keep their qualifiers, and the module's own lose them. For a
   * declaration that did not parse, it returns every word.
   */
  usesOf(declaration: Declaration): string[] {
    return remember(this.uses, declaration, () =>
      declaration.node
        ? freeNames(declaration.node).map((name) => this.withoutOwnQualifier(name))
        : this.wordsOf(declaration),
    );
  }

  /** Every identifier, operator and keyword in a stretch of code. */
  wordsOf(range: Range): string[] {
    return wordsIn(this.codeOf(range));
  }

  /**
   * Whether a type or class declaration has this name unqualified. If so, importing something else under the same name
   * could make it ambiguous.
   */
  mentionsInDefinitions({ base, promoted }: Name): boolean {
    const types = [promoted ? 'constructor' : 'name', 'constructor_operator', 'operator'];
    const mentions = (definition: Declaration): boolean =>
      definition.node
        ?.descendantsOfType(types)
        .some((one) => one.text === base && one.parent?.type !== 'qualified') ??
      this.wordsOf(definition).includes(base);
    return this.declarations.some(
      (one) => one.kind === 'other' && this.codeOf(one).includes(base) && mentions(one),
    );
  }

  isConditional(offset: number): boolean {
    return branchesAround(this.branches, offset).length > 0;
  }

  private withoutOwnQualifier(name: string): string {
    const { qualifier, base } = splitQualified(name);
    return qualifier === this.name ? base : name;
  }

  private indexAt(offset: number): number {
    return lastIndexWhere(this.declarations, ({ start }) => start <= offset);
  }
}

export function programOf(path: string, text: string): string {
  return blankLineMarkers(isLiterate(path) ? unlit(text) : text);
}

function readFilePragma({ start, end }: Range, code: string): FilePragma {
  const [keyword, ...words] = [...code.slice(0, -'#-}'.length).matchAll(/(?<=^\{-#\s*|\s)\S+/g)].map(
    ({ 0: text, index }) => ({ text, start: start + index, end: start + index + text.length }),
  );
  return { start, end, keyword: keyword?.text.toUpperCase() ?? '', words };
}

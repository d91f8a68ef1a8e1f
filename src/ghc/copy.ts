import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { REPORT_UNEXPORTED } from '../ghc-versions/flags';
import { decode } from '../syntax/encoding';
import { isLiterate, unlit } from '../syntax/literate';
import type { ModuleSummary } from '../syntax/summary';
import { isFile, withCapitalDrive } from '../system/files';
import { haskellString } from './flags';
import type { Diagnostic } from './messages/diagnostics';
import type { ScratchFile } from './scratch-file';

/** Source text that importing modules get instead of the file at `path`, such as an unsaved buffer. */
export interface StandIn {
  path: string;
  program: string;
}

/** Source text to typecheck as if it were the file at `path`. */
export interface Copy extends StandIn {
  summary: ModuleSummary;
  warnings: string[];
  /** Whether function bodies were cut out, so that another module's splices cannot run its code. */
  isSliced?: boolean;
}

/** These come after `-Wall` and the user's own warning flags, so that they take precedence. */
const COPY_FLAGS = [
  '-Wmissing-signatures',
  '-Wmissing-pattern-synonym-signatures',
  REPORT_UNEXPORTED,
  '-Wmonomorphism-restriction',
  '-Wtype-defaults',
  '-Wunrecognised-pragmas',
  '-XPartialTypeSignatures',
  '-Wpartial-type-signatures',
  '-fdefer-type-errors',
  '-Wdeferred-type-errors',
  '-Wtyped-holes',
  '-Wdeferred-out-of-scope-variables',
  '-fno-show-valid-hole-fits',
  '-fmax-relevant-binds=0',
  // Explicit foralls show the kinds of type variables, which a few signatures need.
  '-fprint-explicit-foralls',
  // The coverage checker is slow, and no signature changes its verdict.
  '-Wno-incomplete-patterns',
  '-Wno-incomplete-uni-patterns',
  '-Wno-incomplete-record-updates',
  '-Wno-overlapping-patterns',
];

/**
 * An unknown pragma that ends every copy. GHC's warning about it proves that GHC parsed the copy and that we
 * can read its output, even when there is nothing else to report.
 */
const END_MARKER = 'ADDSIG_REACHED';
const END_MARKER_FLAG = 'unrecognised-pragmas';

/** The file has two lines above the program: an OPTIONS_GHC pragma and a line directive. */
const PREAMBLE_LINES = 2;

/** What GHC said about a copy. */
interface CopyResult {
  reached: boolean;
  diagnostics: Diagnostic[];
}

/** The temporary file that holds the copy or stand-in of one of the user's modules. */
export class CopyFile {
  /** The name of the module in the latest copy. */
  module = '';
  /**
   * The user's path, with `?` for characters that a line directive cannot hold. GHC's messages and splices
   * see this name.
   */
  private readonly alias: string;
  private endMarkerLine = 0;
  private isPreprocessed = false;
  private latest: { version: number; result: CopyResult } | undefined;

  constructor(
    private readonly source: ScratchFile,
    private readonly boot: ScratchFile,
    readonly path: string,
  ) {
    this.alias = withCapitalDrive(path).replace(/[^\x20-\x7E\p{Lu}\p{Ll}\p{Lo}]/gu, '?');
  }

  get file(): string {
    return this.source.path;
  }

  /** What GHC said when it last compiled the file, if that has not changed since. */
  get earlierResult(): CopyResult | undefined {
    return this.latest?.version === this.source.version ? this.latest.result : undefined;
  }

  writeCopy(
    { program, warnings, summary }: Copy,
    { request, isPreprocessed }: { request: number; isPreprocessed: boolean },
  ): void {
    this.module = summary.name;
    this.isPreprocessed = isPreprocessed;
    this.endMarkerLine = program.split('\n').length + 1;
    this.write(`${program}\n{-# ${END_MARKER} #-}`, ['-Wall', ...warnings, ...COPY_FLAGS], `${request}`);
  }

  writeStandIn(program: string, flags: string[]): void {
    this.write(program, flags);
  }

  private write(program: string, flags: string[], stamp?: string): void {
    const include = haskellString(`-I${dirname(this.path)}`);
    this.source.write([...flags, include], this.lineDirective() + program, stamp);

    // GHC looks for a boot file beside the source that it was given.
    const boot = `${this.path}-boot`;
    if (isFile(boot)) {
      const { text } = decode(readFileSync(boot));
      this.boot.write([], this.lineDirective('-boot') + (isLiterate(boot) ? unlit(text) : text));
    } else {
      this.boot.remove();
    }
  }

  remove(): void {
    this.source.remove();
    this.boot.remove();
  }

  /** Matches the end of the name only, because a splice's output without a final newline runs into it. */
  owns({ place }: Diagnostic): boolean {
    return (
      place !== undefined &&
      (place.file.endsWith(this.alias) || place.file.endsWith(withCapitalDrive(this.file)))
    );
  }

  /** Maps the diagnostics that this file `owns` to the program's line numbers and the user's path. */
  read(own: Diagnostic[]): CopyResult {
    // A preprocessor's LINE pragmas count the lines of the temporary file, preamble included.
    const placed = own.map((one) => movedUp(one, one.place?.file.endsWith(this.file) ? PREAMBLE_LINES : 0));
    const endMarker = placed.findLast(
      ({ flag, place }) =>
        flag === END_MARKER_FLAG && (this.isPreprocessed || place?.line === this.endMarkerLine),
    );
    // A preprocessor that writes no LINE pragmas shifts the end marker. Assume that it added its lines at the
    // top.
    const addedLines = (endMarker?.place?.line ?? this.endMarkerLine) - this.endMarkerLine;
    const result = {
      reached: endMarker !== undefined || own.some(({ severity }) => severity === 'error'),
      diagnostics: placed
        .filter((one) => one !== endMarker)
        .map((one) => this.withUserPath(movedUp(one, addedLines))),
    };
    if (result.reached) this.latest = { version: this.source.version, result };
    return result;
  }

  /** Puts the user's path wherever a message names the copy. */
  private withUserPath(diagnostic: Diagnostic): Diagnostic {
    const named = (text: string, name: string): string => text.replaceAll(name, () => this.path);
    return { ...diagnostic, message: [this.alias, this.file].reduce(named, diagnostic.message) };
  }

  private lineDirective(suffix = ''): string {
    return `#line 1 "${this.alias.replace(/["\\]/g, '\\$&')}${suffix}"\n`;
  }
}

function movedUp(diagnostic: Diagnostic, lines: number): Diagnostic {
  const { place } = diagnostic;
  return place && lines !== 0
    ? { ...diagnostic, place: { ...place, line: Math.max(place.line - lines, 1) } }
    : diagnostic;
}

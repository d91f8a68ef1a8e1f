import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { REPORT_UNEXPORTED } from '../ghc-versions/flags';
import { markAsNewer } from '../ghc-versions/timestamps';
import { decode, encode } from '../syntax/encoding';
import { isLiterate, unlit } from '../syntax/literate';
import type { ModuleSummary } from '../syntax/summary';
import { isFile } from '../system/files';
import { transcribe } from '../system/transcript';
import { haskellString } from './flags';
import type { Diagnostic } from './messages/diagnostics';

/** A text that importers see in place of the file at `path`. */
export interface StandIn {
  path: string;
  program: string;
}

/** A text to typecheck as if it were the file at `path`. */
export interface Copy extends StandIn {
  summary: ModuleSummary;
  warnings: string[];
  /** Whether bodies are missing from it, which a splice must then not run. */
  isSliced?: boolean;
}

/** For a copy, after `-Wall` and the user's own warnings. */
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
  // For the kinds, which a few signatures cannot do without.
  '-fprint-explicit-foralls',
  // The coverage checker is slow, and no signature changes its verdict.
  '-Wno-incomplete-patterns',
  '-Wno-incomplete-uni-patterns',
  '-Wno-incomplete-record-updates',
  '-Wno-overlapping-patterns',
];

/** A copy's interface must never pass for the real module's, nor the other way round. */
export const PRIVATE = '-fno-write-interface -fforce-recomp';

/** GHC warns about this pragma when it parses the copy. That proves it got there, and that we follow its output. */
const END_MARKER = 'ADDSIG_REACHED';
export const END_MARKER_FLAG = 'unrecognised-pragmas';

/** The options and the line directive that `write` puts above the program. */
const PREAMBLE_LINES = 2;

/** The file that holds the copy of one of the user's. */
export class CopyFile {
  /** The user's path as far as a line directive can carry it. GHC's messages and splices see this name. */
  private readonly alias: string;
  private version = 0;
  private endMarkerLine = 0;
  /** The program in the file, if that is a stand-in's. */
  private standIn: string | undefined;

  constructor(
    readonly file: string,
    private readonly path: string,
  ) {
    this.alias = path.replace(/[^\x20-\x7E\p{Lu}\p{Ll}\p{Lo}]/gu, '?');
  }

  writeCopy({ program, warnings }: Copy): void {
    this.endMarkerLine = program.split('\n').length + 1;
    this.write(`${program}\n{-# ${END_MARKER} #-}`, ['-Wall', ...warnings, ...COPY_FLAGS]);
  }

  /** One that has not changed is left alone, so that GHC need not typecheck it again. */
  writeStandIn(program: string): void {
    if (program !== this.standIn) this.write(program, []);
    this.standIn = program;
  }

  private write(program: string, ownFlags: string[]): void {
    this.standIn = undefined;
    const flags = [...ownFlags, PRIVATE, haskellString(`-I${dirname(this.path)}`)];
    const preamble = `{-# OPTIONS_GHC ${flags.join(' ')} #-} -- ${++this.version}\n${this.lineDirective()}`;
    mkdirSync(dirname(this.file), { recursive: true });
    this.save(this.file, `${preamble}${program}\n`);

    // GHC looks for a boot file beside the source that it was given.
    const boot = `${this.path}-boot`;
    if (isFile(boot)) {
      const { text } = decode(readFileSync(boot));
      const header = `{-# OPTIONS_GHC ${PRIVATE} #-}\n`;
      this.save(
        `${this.file}-boot`,
        header + this.lineDirective('-boot') + (isLiterate(boot) ? unlit(text) : text),
      );
    } else {
      rmSync(`${this.file}-boot`, { force: true });
    }
  }

  remove(): void {
    this.standIn = undefined;
    for (const file of [this.file, `${this.file}-boot`]) rmSync(file, { force: true });
  }

  /** What a splice printed without a line end comes ahead of the file's name. */
  owns({ place }: Diagnostic): boolean {
    return place !== undefined && (place.file.endsWith(this.alias) || place.file.endsWith(this.file));
  }

  /** Takes the diagnostics that it `owns`, and gives them in terms of the program and of the user's path. */
  read(own: Diagnostic[], isPreprocessed: boolean): { reached: boolean; diagnostics: Diagnostic[] } {
    // The LINE pragmas of a preprocessor count the lines of our file, not those of the program.
    const placed = own.map((one) => movedUp(one, one.place?.file.endsWith(this.file) ? PREAMBLE_LINES : 0));
    const endMarker = placed.findLast(
      ({ flag, place }) => flag === END_MARKER_FLAG && (isPreprocessed || place?.line === this.endMarkerLine),
    );
    // One that writes no such pragmas has most likely added its lines at the top.
    const addedLines = (endMarker?.place?.line ?? this.endMarkerLine) - this.endMarkerLine;
    return {
      reached: endMarker !== undefined || own.some(({ severity }) => severity === 'error'),
      diagnostics: placed
        .filter((one) => one !== endMarker)
        .map((one) => this.rename(movedUp(one, addedLines))),
    };
  }

  /** Puts the user's path wherever a message names the copy. */
  private rename(diagnostic: Diagnostic): Diagnostic {
    const named = (text: string, name: string): string => text.replaceAll(name, () => this.path);
    return { ...diagnostic, message: [this.alias, this.file].reduce(named, diagnostic.message) };
  }

  private lineDirective(suffix = ''): string {
    return `#line 1 "${this.alias.replace(/["\\]/g, '\\$&')}${suffix}"\n`;
  }

  private save(file: string, text: string): void {
    // Overwriting in place makes some file systems flush to disk.
    rmSync(file, { force: true });
    writeFileSync(file, encode(text));
    transcribe(undefined, '>', `the file ${file}:\n${text}`);
    markAsNewer(file, this.version);
  }
}

function movedUp(diagnostic: Diagnostic, lines: number): Diagnostic {
  const { place } = diagnostic;
  return place && lines !== 0
    ? { ...diagnostic, place: { ...place, line: Math.max(place.line - lines, 1) } }
    : diagnostic;
}

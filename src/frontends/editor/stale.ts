// Finds the signatures that a save has left stale, in the saved module and in its open importers. It asks for an
// update of what has changed, and keeps the types that would fit instead of making the edits.

import { basename } from 'node:path';
import { unique } from '../../collections';
import type { Annotator } from '../../driver/annotator';
import { isCompileError } from '../../errors';
import type { OtherFile, Request } from '../../request';
import { SourceModule } from '../../syntax/module';
import { type Scope, scopeOfChanges, withNames } from './changed-declarations';
import { SEE_LIST } from './messages';
import type { EditorResponse, Location, Summary } from './protocol';
import { signatureId, writtenSignatures } from './written-signatures';

interface Stale {
  path: string;
  /** Its `signatureId`. It stops being stale once no signature has this id. */
  id: string;
  name: string;
  line: number;
  fitting: string;
}

/** What the latest check of a file found. */
interface Check {
  text: string;
  /** The latest text that left nothing stale. While a signature is stale, the changes since then are checked again. */
  lastClean: string;
  stale: Stale[];
}

export class StaleSignatures {
  /** By the path of the saved file. */
  private readonly checks = new Map<string, Check>();

  constructor(private readonly annotator: Annotator) {}

  /** Checks a save. `previous` is the text that the file had before, which is needed for its first save. */
  async check(request: Request, previous: string, summary: Summary): Promise<EditorResponse> {
    const { path, text } = request;
    const last = this.checks.get(path) ?? { text: previous, lastClean: previous, stale: [] };
    const known = [...last.stale, ...this.takeFromOtherChecks(path)];
    // The next save may come before this check ends, or after it has failed. It must then cover these changes too.
    this.checks.set(path, { ...last, stale: known });
    const module = this.annotator.parse(path, text);
    const changesSince = (earlier: string): Scope | undefined =>
      earlier === text ? undefined : scopeOfChanges(new SourceModule(path, earlier), module);
    const changes = changesSince(last.text);
    const scope = changes && last.lastClean !== last.text ? changesSince(last.lastClean) : changes;
    const names = located(known, module).map(({ name }) => name);
    const found = scope ? await this.find({ ...request, ...withNames(scope, names, module) }) : [];
    const stale = changes && found ? found : known;
    this.checks.set(path, { text, lastClean: found && stale.length === 0 ? text : last.lastClean, stale });

    const paths = unique([path, ...[...known, ...stale].map((one) => one.path)]);
    const all = paths.flatMap((file) => {
      const edited = file === path ? text : request.unsaved?.get(file);
      const own = stale.filter((one) => one.path === file);
      return edited === undefined ? own : located(own, this.annotator.parse(file, edited));
    });
    return {
      ...report(all, path, summary),
      staleFiles: paths.map((file) => ({
        path: file,
        locations: all.filter((one) => one.path === file).map((one) => locationOf(one, file)),
      })),
    };
  }

  /** Returns previews of the types that would fit the stale signatures in a text. */
  previews({ path, text }: Request): { line: number; text: string }[] {
    const stale = [...this.checks.values()]
      .flatMap((check) => check.stale)
      .filter((one) => one.path === path);
    if (stale.length === 0) return [];
    const present = located(stale, this.annotator.parse(path, text));
    return present.map(({ line, fitting }) => ({ line, text: `-- would fit: ${fitting}` }));
  }

  /** Removes and returns what the saves of other files found in this one, so that its own checks keep that current. */
  private takeFromOtherChecks(path: string): Stale[] {
    const others = [...this.checks].filter(([saved]) => saved !== path).map(([, check]) => check);
    const taken = others.flatMap(({ stale }) => stale.filter((one) => one.path === path));
    for (const check of others) check.stale = check.stale.filter((one) => one.path !== path);
    return taken;
  }

  /** Returns the stale signatures, or undefined if the module is too broken to tell. */
  private async find(request: Request): Promise<Stale[] | undefined> {
    const { path, text, options } = request;
    try {
      const annotation = await this.annotator.annotate({
        ...request,
        options: { ...options, safe: false, local: false, methods: false, narrow: false, exported: false },
        update: true,
        ignoresErrors: true,
      });
      return [{ path, text, annotation }, ...annotation.otherFiles].flatMap(staleIn);
    } catch (error) {
      if (isCompileError(error)) return undefined;
      throw error;
    }
  }
}

/** Returns the signatures that an update changes, or would change if it were allowed to. */
function staleIn({ path, text, annotation: { signatures, skipped } }: OtherFile): Stale[] {
  const candidates = [
    ...signatures.filter(({ kind }) => kind === 'updated').map((one) => ({ ...one, fitting: one.text })),
    ...skipped.map((one) => ({ ...one, fitting: one.fitting ?? one.signature })),
  ];
  if (candidates.length === 0) return [];
  const module = new SourceModule(path, text);
  const written = writtenSignatures(module).map((one) => ({ ...one, line: module.lines.lineAt(one.start) }));
  return candidates.flatMap(({ name, line, fitting }) => {
    const [nearest] = written
      .filter(({ key }) => key.names.includes(name))
      .sort((left, right) => Math.abs(left.line - line) - Math.abs(right.line - line));
    // An update also fills in wildcards, but a partial signature is not stale.
    const isStale = nearest && fitting !== undefined && !module.wordsOf(nearest).includes('_');
    return isStale ? { path, id: signatureId(nearest.key), name, line: nearest.line, fitting } : [];
  });
}

/** Returns those of the stale signatures that a module still has, each once and with its present line. */
function located(stale: Stale[], module: SourceModule): Stale[] {
  const own = new Map(stale.filter(({ path }) => path === module.path).map((one) => [one.id, one]));
  if (own.size === 0) return [];
  const starts = new Map(writtenSignatures(module).map(({ key, start }) => [signatureId(key), start]));
  return [...own.values()].flatMap((one) => {
    const start = starts.get(one.id);
    return start === undefined ? [] : { ...one, line: module.lines.lineAt(start) };
  });
}

/**
 * Makes the message and the location list for the saved buffer. A stale signature's entry replaces that of its skip.
 */
function report(stale: Stale[], path: string, summary: Summary): EditorResponse {
  if (stale.length === 0) return { message: '', level: 'info' };
  const names = stale.map((one) => (one.path === path ? one.name : `${one.name} in ${basename(one.path)}`));
  const entries = stale.map((one) => locationOf(one, path));
  const isReplaced = ({ type, filename, lnum }: Location): boolean =>
    type === 'W' && entries.some((entry) => entry.filename === filename && entry.lnum === lnum);
  const [noun, pronoun] = stale.length === 1 ? ['signature', 'it'] : ['signatures', 'them'];
  const place = stale.every((one) => one.path === path) ? '' : 'there ';
  const ending = `; :AddSigUpdate ${place}mends ${pronoun}`;
  return {
    message: `stale ${noun}${SEE_LIST}: ${names.join(', ')}${ending}`,
    ending,
    level: 'warning',
    locations: [...entries, ...summary.changes, ...summary.locations.filter((one) => !isReplaced(one))],
  };
}

/** Makes an entry for the list of the buffer that has `listPath`. */
function locationOf({ path, line, fitting }: Stale, listPath: string): Location {
  return {
    ...(path !== listPath && { filename: path }),
    lnum: line,
    col: 1,
    text: `stale; would fit: ${fitting}`,
    type: 'W',
  };
}

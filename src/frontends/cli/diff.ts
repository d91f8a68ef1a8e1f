import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { structuredPatch } from 'diff';
import { ancestors, isFile, isWithin } from '../../system/files';
import { repositoryAround, gitPath } from './git';
import { coloursFor } from './terminal';

interface Change {
  name: string;
  before: string;
  after: string;
}

/** One patch for all the changes, and the folder in which it applies. */
export function unifiedDiff(changes: Change[]): { patch: string; base: string } {
  // git refuses to patch a file through a symbolic link, so the patch uses real paths.
  const files = changes
    .filter(({ before, after }) => before !== after)
    .map((change) => ({
      ...change,
      name: isFile(change.name) ? realpathSync(change.name) : resolve(change.name),
    }));
  const base = baseFor(files.map(({ name }) => name));
  return { patch: files.map((file) => fileDiff(file, base)).join(''), base };
}

/** Chooses the folder where the paths start. It must contain every file, since neither git nor patch follows `..`. */
function baseFor(paths: string[]): string {
  const here = process.cwd();
  const common = ancestors(here).find((folder) => paths.every((path) => isWithin(folder, path))) ?? here;
  return common === here ? here : (repositoryAround(common) ?? common);
}

function fileDiff({ name, before, after }: Change, base: string): string {
  const { bold, cyan, green, red } = coloursFor(process.stdout);
  const { hunks } = structuredPatch('', '', before, after, '', '', { context: 3 });
  const colours: Partial<Record<string, (line: string) => string>> = { '+': green, '-': red };
  const body = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    cyan(`@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`),
    ...lines.map((line) => colours[line.charAt(0)]?.(line) ?? line),
  ]);
  const path = gitPath(name, base);
  return [bold(`--- ${quoted(`a/${path}`)}`), bold(`+++ ${quoted(`b/${path}`)}`), ...body, ''].join('\n');
}

/**
 * Formats a path for a diff header, with C-style quotes if it needs escapes. An unquoted path with a space
 * needs a tab after it, or `patch` stops reading at the space.
 */
function quoted(path: string): string {
  const escaped = path.replace(/["\\]|[^ -\u{10FFFF}]/gu, (character) =>
    character < ' ' ? `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}` : `\\${character}`,
  );
  if (escaped !== path) return `"${escaped}"`;
  return path.includes(' ') ? `${path}\t` : path;
}

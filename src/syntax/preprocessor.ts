import { blank, contains, type Range } from './edits';

const DIRECTIVE =
  /^#[ \t]*(if|ifdef|ifndef|elif|else|endif|define|undef|include|error|warning|pragma)\b(?:.*\\\r?\n)*.*/gm;
/** A shebang, or a `#line` directive or LINE pragma, which would make GHC report the wrong line numbers. */
const LINE_MARKER = /^#!.*|^#[ \t]*(?:line[ \t]+)?\d+[ \t]+".*|\{-#\s*LINE\s+\d+\s+".*?"\s*#-\}/gim;

/** One branch of a CPP conditional. */
export interface Branch extends Range {
  /** From `#if` to `#endif`. */
  conditional: Range;
  /** The directive that opens it. */
  directive: string;
}

export function blankLineMarkers(text: string): string {
  return text.replace(LINE_MARKER, blank);
}

export function blankDirectives(text: string): string {
  return text.replace(DIRECTIVE, blank);
}

/** Every branch of every conditional, outer ones ahead of those inside them. */
export function readBranches(text: string): Branch[] {
  const branches: Branch[] = [];
  const open: Branch[] = [];
  const begin = (start: number, directive: string, conditional: Range): void => {
    const branch = { start, end: text.length, conditional, directive };
    branches.push(branch);
    open.push(branch);
  };
  for (const { 0: line, 1: keyword = '', index } of text.matchAll(DIRECTIVE)) {
    if (keyword.startsWith('if')) begin(index, line, { start: index, end: text.length });
    const ended = ['elif', 'else', 'endif'].includes(keyword) ? open.pop() : undefined;
    if (!ended) continue;
    ended.end = index;
    if (keyword === 'endif') ended.conditional.end = index + line.length;
    else begin(index, line, ended.conditional);
  }
  return branches;
}

export function branchesAround(branches: readonly Branch[], offset: number): Branch[] {
  return branches.filter((branch) => contains(branch, offset));
}

export function directivesIn(text: string): string[] {
  return text.match(DIRECTIVE) ?? [];
}

/** The files that `#include` lines name, as they are written. */
export function includesIn(text: string): string[] {
  return text.match(/(?<=^#[ \t]*include[ \t]*["<])[^">\n]+/gm) ?? [];
}

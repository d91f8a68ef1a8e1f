// The package `ignore` matches the patterns of one file, and this module combines nested files as git does. The
// libraries that do both, ignore-walk 8 and globby 16, often disagree with git. globby 17 agrees, but needs Node 22.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { ancestors, entriesOf, isFile } from '../../system/files';
import { isRealFolder, gitPath } from './git';

/** The patterns of one .gitignore, and the folder that they are relative to. */
interface Rules {
  base: string;
  patterns: Ignore;
}

/**
 * The fallback for when git cannot list the files. Returns the files below a folder that no .gitignore from
 * `top` down excludes. Only the folders that `enter` accepts are searched.
 */
export function filesNotIgnored(folder: string, top: string, enter: (path: string) => boolean): string[] {
  const walk = (current: string, rules: Rules[]): string[] =>
    entriesOf(current).flatMap((name) => {
      const path = join(current, name);
      if (!isRealFolder(path)) return isIgnored(path, '', rules) ? [] : [path];
      return enter(path) && !isIgnored(path, '/', rules) ? walk(path, rulesInside(path, rules)) : [];
    });

  let rules = rulesInside(top, []);
  const above = ancestors(folder);
  for (const step of above.slice(0, above.indexOf(top)).reverse()) {
    if (isIgnored(step, '/', rules)) return [];
    rules = rulesInside(step, rules);
  }
  return walk(folder, rules);
}

/** The deepest .gitignore with a pattern that matches the path decides. */
function isIgnored(path: string, suffix: '' | '/', rules: Rules[]): boolean {
  const verdicts = rules.map(({ base, patterns }) => patterns.test(gitPath(path, base) + suffix));
  return verdicts.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
}

function rulesInside(folder: string, outer: Rules[]): Rules[] {
  // If a deeper .gitignore has re-included this folder, an outer one must stop excluding everything in it.
  const rules = outer.map(({ base, patterns }) => {
    const relativeFolder = `${gitPath(folder, base)}/`;
    const exception = `!/${relativeFolder.replace(/[\\*?[]/g, '\\$&')}`;
    return {
      base,
      patterns: patterns.ignores(relativeFolder) ? noPatterns().add(patterns).add(exception) : patterns,
    };
  });
  const own = join(folder, '.gitignore');
  if (isFile(own)) rules.push({ base: folder, patterns: noPatterns().add(readFileSync(own, 'utf8')) });
  return rules;
}

function noPatterns(): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true });
}

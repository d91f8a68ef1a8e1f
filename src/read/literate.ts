import { blank } from './edits';

/** The last of each pair is for markdown-unlit. */
const OPENS_CODE = /^\s*\\begin\{code\}|^```+\s*haskell\s*$/;
const CLOSES_CODE = /^\\end\{code\}|^```/;

export function isLiterate(path: string): boolean {
  return /\.lhs(-boot)?$/.test(path);
}

/** Blanks the prose and the bird tracks of a literate file. Nothing moves. */
export function unlit(text: string): string {
  const hasOwnMarks = /^>|^\s*\\begin\{code\}/m.test(text) && !/^```+\s*haskell\s*$/m.test(text);
  let inBlock = false;
  return text.replace(/^.*$/gm, (line) => {
    if (inBlock) {
      inBlock = !CLOSES_CODE.test(line) || (hasOwnMarks && line.startsWith('```'));
      return inBlock ? line : blank(line);
    }
    inBlock = OPENS_CODE.test(line);
    if (line.startsWith('>')) return ` ${line.slice(1)}`;
    return /^#\s*(if|el|endif|define|undef|include)/.test(line) ? line : blank(line);
  });
}

/** Does to a piece of inserted text what `unlit` would do to it in its place. */
export function withoutBirdTracks(text: string): string {
  return text.replace(/^>/gm, ' ');
}

import { blank } from './edits';

/** As markdown-unlit reads it: ```haskell, ~~~ haskell or ```{.haskell}, unless it also says "ignore". */
const HASKELL_FENCE = /^[ \t]*(?:```+|~~~+)(?!.*\bignore\b)[ \t]*\{?[ \t]*\.?haskell\b/m;
const FENCE = /^[ \t]*(?:```|~~~)/;
/** Only code has these, whereas any quotation in Markdown may start with `>`. */
const CODE_IN_GHC_STYLE = /^>[ \t]*(module|import|import[ \t]+qualified)[ \t]+[A-Z]|^[ \t]*\\begin\{code\}/m;

export function isLiterate(path: string): boolean {
  return /\.lhs(-boot)?$/.test(path);
}

/** Blanks the prose and the bird tracks of a literate file. Nothing moves. */
export function unlit(text: string): string {
  const isMarkdown = HASKELL_FENCE.test(text) && !CODE_IN_GHC_STYLE.test(text);
  const [opensCode, closesCode] = isMarkdown
    ? [HASKELL_FENCE, FENCE]
    : [/^\s*\\begin\{code\}/, /^\\end\{code\}/];
  let inBlock = false;
  return text.replace(/^.*$/gm, (line) => {
    if (inBlock) {
      inBlock = !closesCode.test(line);
      return inBlock ? line : blank(line);
    }
    inBlock = opensCode.test(line);
    if (isMarkdown) return blank(line);
    if (line.startsWith('>')) return ` ${line.slice(1)}`;
    return /^#\s*(if|el|endif|define|undef|include)/.test(line) ? line : blank(line);
  });
}

/** Does to a piece of inserted text what `unlit` would do to it in its place. */
export function withoutBirdTracks(text: string): string {
  return text.replace(/^>/gm, ' ');
}

import { blank } from './edits';

/** An opening fence that markdown-unlit accepts: ```haskell, ~~~ haskell or ```{.haskell}, without "ignore". */
const HASKELL_FENCE = /^[ \t]*(?:```+|~~~+)(?!.*\bignore\b)[ \t]*\{?[ \t]*\.?haskell\b/m;
const FENCE = /^[ \t]*(?:```|~~~)/;
/** Evidence of bird tracks or LaTeX style. A leading `>` is not enough, because Markdown uses it for quotations. */
const CODE_IN_GHC_STYLE = /^>[ \t]*(module|import|import[ \t]+qualified)[ \t]+[A-Z]|^[ \t]*\\begin\{code\}/m;

export function isLiterate(path: string): boolean {
  return /\.lhs(-boot)?$/.test(path);
}

/** Replaces the prose and the bird tracks of a literate file with spaces, so that offsets are preserved. */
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

/** Blanks the bird tracks in text that is to be inserted, as `unlit` does for the rest of the file. */
export function withoutBirdTracks(text: string): string {
  return text.replace(/^>/gm, ' ');
}

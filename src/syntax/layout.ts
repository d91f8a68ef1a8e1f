import type { SourceModule } from './module';

/** Matches a layout keyword and the spaces up to its block's first token. Some are keywords only with an extension. */
const BLOCK_START =
  /(?:(?<![\w'])(?:m?do|rec|of|let|where|cases?)(?![\w'])|\bif(?=\s*\|)|\[d\|)[ \t]*(?=[^\s{])/g;

/**
 * Whether moving the rest of a line, from `offset`, by `shift` columns could change how the layout rule parses the
 * module. That happens when a block starts on that line and the next line is indented far enough to belong to it:
 *
 *     f = do a
 *            b
 */
export function dependsOnColumn(module: SourceModule, offset: number, shift: number): boolean {
  const { code, lines } = module;
  const lineEnd = lines.endAround(offset);
  const [block] = code.slice(offset, lineEnd).matchAll(BLOCK_START);
  if (!block || shift === 0) return false;
  const nextToken = /\S/g;
  nextToken.lastIndex = lineEnd;
  const next = nextToken.exec(code)?.index;
  const blockColumn = lines.layoutColumn(offset + block.index + block[0].length);
  return next !== undefined && lines.layoutColumn(next) >= blockColumn + Math.min(shift, 0);
}

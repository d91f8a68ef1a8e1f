import type { SourceModule } from './module';

/** A keyword that opens a layout block, up to the block's first token. Some words only do with an extension. */
const BLOCK_START =
  /(?:(?<![\w'])(?:m?do|rec|of|let|where|cases?)(?![\w'])|\bif(?=\s*\|)|\[d\|)[ \t]*(?=[^\s{])/g;

/**
 * Whether the layout rule could read the module differently if the rest of a line, from `offset`, moved by so many
 * columns. That is so when a block starts there and the next line is indented far enough to belong to it.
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

import type { Range, TextEdit } from '../syntax/edits';
import type { SourceModule } from '../syntax/module';
import { type Token, tokenize } from '../types/tokens';

/**
 * Edits that change the type in `range` to `text`. They leave alone the tokens that the old and new types share at the
 * start and at the end, and all comments, so that the user's formatting survives.
 */
export function retype(module: SourceModule, range: Range, text: string): TextEdit[] {
  const [before, after] = [tokenize(module.codeOf(range)), tokenize(text)];
  const head = sharedLength(before, after);
  const tail = sharedLength(before.slice(head).reverse(), after.slice(head).reverse());
  const between = (tokens: Token[], length: number): Range => ({
    start: tokens[head - 1]?.end ?? 0,
    end: tokens[tokens.length - tail]?.start ?? length,
  });
  const [old, wanted] = [between(before, range.end - range.start), between(after, text.length)];
  const gap = { start: range.start + old.start, end: range.start + old.end };
  const middle = text.slice(wanted.start, wanted.end);

  const written = module.program.slice(gap.start, gap.end);
  if (written === module.codeOf(gap) && !written.includes('\n') && !middle.startsWith(',')) {
    return [{ ...gap, text: middle }];
  }
  const runs = [...module.codeOf(gap).matchAll(/\S+(?: \S+)*/g)].map(({ 0: run, index }, position) => ({
    start: gap.start + index,
    end: gap.start + index + run.length,
    text: position === 0 ? middle.trim() : '',
  }));
  return runs.length > 0 ? runs : [insertionInGap(module, range, gap, middle)];
}

function sharedLength(one: Token[], other: Token[]): number {
  const index = one.findIndex((token, at) => token.text !== other[at]?.text);
  return index < 0 ? one.length : index;
}

/** Inserts text where nothing is replaced. In a list with one item per line, a new item gets its own line too. */
function insertionInGap(module: SourceModule, range: Range, gap: Range, middle: string): TextEdit {
  const { start } = gap;
  const [, above, below] = /^[^]*?(\s*),(\s*)[^,]*$/.exec(module.program.slice(range.start, start)) ?? [];
  const separator = `${above ?? ''},${below ?? ''}`;
  const isListed = separator.includes('\n') && module.program === module.text && middle.startsWith(', ');
  const hasComment = module.program.slice(range.start, range.end) !== module.codeOf(range);
  const text = isListed && !hasComment ? separator + middle.slice(2) : middle;
  return { start, end: start, text: gap.end > start ? text.trimEnd() : text };
}

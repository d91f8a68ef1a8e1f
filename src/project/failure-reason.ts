// Picks out of a build tool's output the words that say why it failed. They follow any warnings and progress lines.

/** The forms of a reason, the most specific first. */
const REASONS = [
  // [__1] unknown package: nosuch (dependency of shop)
  /^\[_*\d+\] ((?:unknown package|rejecting):.*(?:\n[^[\n].*)*)/m,
  // shop.cabal:22:21: error:
  /^(\S+:\d+:\d+: error:.*(?:\n(?! *\d* \|).+)*)/m,
  // Error: [Cabal-7107]
  // cabal: The package list for 'hackage' does not exist.
  /^(?:(?:Error|cabal(?:\.exe)?): )+(?:\[[\w-]+\]\s*)?(.+(?:\n.+)*)/m,
];
const MAX_LENGTH = 200;

/** Returns the reason on one line, or undefined if the output has none in a known form. */
export function failureReason(output: string): string | undefined {
  const text = output.replaceAll('\r', '');
  const [reason] = REASONS.flatMap((form) => form.exec(text)?.[1] ?? []);
  const line = reason?.replace(/\s+/g, ' ').replace(/[\s.:]+$/, '');
  return line && line.length > MAX_LENGTH ? `${line.slice(0, MAX_LENGTH)}...` : line;
}

// An interface file names the files that its module's splices registered with `addDependentFile`. Each path is stored
// after its length. Up to GHC 9.6 it is a list of code points in LEB128, and in later versions it is UTF-8.

/** The byte before a list of code points that is such a path. */
const USAGE_FILE_TAG = 2;
const LONGEST_PATH = 4096;
const SPACE = 0x20;

/**
 * Scans an interface file for those paths. It does not parse the format, which changes with each version, so most of
 * the strings that it returns are not paths.
 */
export function possibleDependentFiles(bytes: Buffer): Set<string> {
  const found = new Set<string>();
  for (let offset = 0; offset < bytes.length; offset++) {
    const [length, start] = numberAt(bytes, offset);
    if (length === 0 || length > LONGEST_PATH) continue;
    if (bytes[offset - 1] === USAGE_FILE_TAG) found.add(codePointsAt(bytes, start, length));
    let end = start;
    while (end < start + length && (bytes[end] ?? 0) >= SPACE) end++;
    if (end === start + length) found.add(bytes.toString('utf8', start, end));
  }
  return found;
}

function codePointsAt(bytes: Buffer, start: number, length: number): string {
  let [text, offset] = ['', start];
  for (let count = 0; count < length; count++) {
    const [codePoint, next] = numberAt(bytes, offset);
    if (codePoint < SPACE || codePoint > 0x10ffff) return '';
    [text, offset] = [text + String.fromCodePoint(codePoint), next];
  }
  return text;
}

/** Reads a LEB128 number of up to three bytes. Returns it, or infinity if it is longer, and the offset after it. */
function numberAt(bytes: Buffer, offset: number): [number, number] {
  let value = 0;
  for (let index = 0; index < 3; index++) {
    const byte = bytes[offset + index] ?? 0;
    value += (byte & 0x7f) << (7 * index);
    if (byte < 0x80) return [value, offset + index + 1];
  }
  return [Infinity, offset + 3];
}

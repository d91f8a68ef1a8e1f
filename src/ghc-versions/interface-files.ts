/** The byte that starts a `UsageFile` entry. The length of the path follows, and then its characters, all in LEB128. */
const USAGE_FILE_TAG = 2;
const LONGEST_PATH = 4096;

/**
 * Scans a GHC 9.0 or 9.2 interface file for the paths that splices registered with `addDependentFile`. It does not
 * parse the format, so the result also has strings that are not paths. Later versions store the paths differently, but
 * their `:reload` checks those files itself.
 */
export function possibleDependentFiles(bytes: Buffer): string[] {
  const found: string[] = [];
  for (let tag = bytes.indexOf(USAGE_FILE_TAG); tag >= 0; tag = bytes.indexOf(USAGE_FILE_TAG, tag + 1)) {
    const path = stringAt(bytes, tag + 1);
    if (path) found.push(path);
  }
  return found;
}

function stringAt(bytes: Buffer, start: number): string | undefined {
  let offset = start;
  const nextNumber = (): number => {
    const byte = bytes[offset++] ?? 0;
    return byte < 0x80 ? byte : byte - 0x80 + 0x80 * nextNumber();
  };
  const length = nextNumber();
  if (length > LONGEST_PATH) return undefined;
  const codePoints: number[] = [];
  while (codePoints.length < length) {
    const codePoint = nextNumber();
    if (codePoint < 0x20 || codePoint > 0x10ffff) return undefined;
    codePoints.push(codePoint);
  }
  return String.fromCodePoint(...codePoints);
}

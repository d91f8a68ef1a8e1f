import { isUtf8 } from 'node:buffer';
import { extname } from 'node:path';
import { AddsigError } from '../errors';

const MAX_FILE_BYTES = 5_000_000;

const BOM = '\uFEFF';
/** A byte that is not valid UTF-8 is decoded as the lone surrogate ESCAPE_BASE + byte, so `encode` can restore it. */
const ESCAPE_BASE = 0xdc00;
export const ESCAPED_BYTE = /([\uDC80-\uDCFF])/gu;

const GENERATORS: Partial<Record<string, string>> = {
  '.hsc': 'hsc2hs',
  '.chs': 'c2hs',
  '.y': 'Happy',
  '.ly': 'Happy',
  '.x': 'Alex',
};

export interface Decoded {
  /** The byte-order mark, or '' if the file has none. `text` does not include it. */
  bom: string;
  text: string;
}

export function decode(bytes: Buffer): Decoded {
  checkSize(bytes.length);
  const startsWide =
    ['fffe', 'feff'].includes(bytes.toString('hex', 0, 2)) || bytes.subarray(0, 4).includes(0);
  if (startsWide) {
    throw new AddsigError(
      'unsupported-file',
      'the file is UTF-16, UTF-32 or binary, which GHC cannot read; save it as UTF-8',
    );
  }
  const text = isUtf8(bytes) ? bytes.toString() : decodeEscaping(bytes);
  return text.startsWith(BOM) ? { bom: BOM, text: text.slice(1) } : { bom: '', text };
}

export function encode(text: string): Buffer {
  const pieces = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    pieces.map((piece, index) =>
      index % 2 ? Buffer.of(piece.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(piece),
    ),
  );
}

export function checkSize(bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new AddsigError(
    'too-large',
    `the file is over the limit of ${MAX_FILE_BYTES / 1e6} MB; split the module`,
  );
}

/** Throws if the file is too large, or is not something that GHC could read as a Haskell module. */
export function checkIsHaskell(path: string, text: string): void {
  checkSize(Buffer.byteLength(text));
  const refuse = (why: string): never => {
    throw new AddsigError('unsupported-file', why);
  };
  const extension = extname(path);
  const generator = GENERATORS[extension];
  if (generator) refuse(`a ${extension} file is input for ${generator}, not plain Haskell; sign it by hand`);
  if (/^\.l?(hs-boot|hsig)$/.test(extension)) {
    refuse(`a ${extension} file has no bindings to infer types from`);
  }
  // A script with a shebang may have any extension.
  if (!['.hs', '.lhs', ''].includes(extension) && !text.startsWith('#!')) {
    refuse(`a ${extension} file is not Haskell; addsig reads .hs and .lhs files`);
  }
  if (isBinary(text)) refuse('the file is binary, not Haskell source; check its name');
  if (/\r./.test(text) && !text.includes('\n')) {
    refuse('the lines end in CR alone, which GHC reads as one line; save the file with LF or CRLF');
  }
}

/**
 * About one byte in ten of binary data is a control character. A few stray ones are tolerated, because each breaks
 * only the declaration that contains it.
 */
function isBinary(text: string): boolean {
  const sample = text.slice(0, 8000);
  const controls = sample.match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  return controls >= 3 && controls > sample.length / 20;
}

export function decodeEscaping(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\xC0-\xFF][\x80-\xBF]*|[\x80-\xBF]/g, (run) => {
    const sequence = Buffer.from(run, 'latin1');
    if (isUtf8(sequence)) return sequence.toString();
    return Array.from(sequence, (byte) => String.fromCharCode(ESCAPE_BASE + byte)).join('');
  });
}

import { createInterface } from 'node:readline';
import { decodeEscaping, encode, ESCAPED_BYTE } from '../../syntax/encoding';
import type { EditorRequest } from './protocol';
import { EditorService } from './service';

// Vim's transport: one JSON value on each line of standard input and output.

/** With 'encoding' latin1, as in the C locale, each character that Vim sends is one byte of the file. */
const isBytewise = process.argv.includes('--bytewise');

/** Converts a text for Vim. A file's invalid bytes are lone surrogates here, which recent versions reject in JSON. */
function forVim(text: string): string {
  return isBytewise ? encode(text).toString('latin1') : text.replace(ESCAPED_BYTE, '\uFFFD');
}

const service = new EditorService((message) => {
  const json = JSON.stringify(message, (_key, value: unknown) =>
    typeof value === 'string' ? forVim(value) : value,
  );
  process.stdout.write(`${json}\n`);
});

createInterface({ input: process.stdin })
  .on('line', (line) => {
    const json = isBytewise ? decodeEscaping(Buffer.from(line, 'latin1')) : line;
    void service.handle(JSON.parse(json) as EditorRequest);
  })
  .on('close', () => process.exit());

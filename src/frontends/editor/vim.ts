import { createInterface } from 'node:readline';
import { decodeEscaping, encode } from '../../syntax/encoding';
import type { EditorRequest } from './protocol';
import { EditorService } from './service';

// Vim's transport: one JSON value on each line of standard input and output.

/** With 'encoding' latin1, as in the C locale, each character that Vim sends is one byte of the file. */
const isBytewise = process.argv.includes('--bytewise');

const service = new EditorService((message) => {
  const json = JSON.stringify(message);
  process.stdout.write(`${isBytewise ? encode(json).toString('latin1') : json}\n`);
});

createInterface({ input: process.stdin })
  .on('line', (line) => {
    const json = isBytewise ? decodeEscaping(Buffer.from(line, 'latin1')) : line;
    void service.handle(JSON.parse(json) as EditorRequest);
  })
  .on('close', () => process.exit());

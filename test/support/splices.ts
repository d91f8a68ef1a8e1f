import { join } from 'node:path';
import { annotator, request } from './core';
import { type Files, tree } from './files';
import { ghciLog } from './log';

const SPLICES = '{-# LANGUAGE TemplateHaskell #-}\n';

export const low = (flag: string) => `module Low where\nflag :: Bool\nflag = ${flag}\n`;

/** The type of `value` depends on the body of `flag`, three modules below it. */
const FILES = {
  'Low.hs': low('True'),
  'Mid.hs': 'module Mid (flag) where\nimport Low\n',
  'Quotes.hs': `${SPLICES}module Quotes where\nimport Language.Haskell.TH\nimport Mid\nquote :: Q Exp\nquote = if flag then [|'x'|] else [|()|]\n`,
  'Spliced.hs': `${SPLICES}module Spliced where\nimport Quotes\nvalue = $quote\n`,
};

export const ABOVE_SPLICE = 'module Top where\nimport Spliced\nit = value\n';
export const WITH_SPLICE = `${SPLICES}module Top where\nimport Quotes\nit = $quote\n`;
export const APART = 'module Apart where\nit = True\n';

/** A project with a splice that calls its own code. */
export function splicedProject(files: Files = {}, options: object = {}) {
  const [folder, log] = [tree({ ...FILES, ...files }), ghciLog()];
  let seen = 0;
  /** Returns the module's signature, and the other modules of the project that GHC compiled for it. */
  async function visit(text: string, unsaved: Record<string, string> = {}) {
    const name = /^module (\w+)/m.exec(text)![1]!;
    const { signatures, errors } = await annotator.annotate(
      request(join(folder, `${name}.hs`), text, {
        options: { ...options, log_file: log.file },
        unsaved: new Map(Object.entries(unsaved).map(([file, one]) => [join(folder, file), one])),
      }),
    );
    const compiled = log.compiled().slice(seen);
    seen += compiled.length;
    return {
      answer: [...signatures.map((one) => one.text), ...errors.map((one) => one.message)].join('\n'),
      compiled: [...new Set(compiled)].filter((one) => one !== name && !one.startsWith('Addsig')),
    };
  }
  return { folder, log, visit };
}

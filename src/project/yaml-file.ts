import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Document, parseDocument, visit } from 'yaml';
import { isFile } from '../system/files';

export type Mapping = Partial<Record<string, unknown>>;

interface Yaml {
  /** The top-level mapping, as far as it could be read. */
  top: Mapping;
  /** The file and those that it includes, present or not. */
  files: string[];
  /** The errors met while reading. hpack and stack use another parser, which may accept the file. */
  errors: string[];
}

export function readYaml(file: string): Yaml {
  const yaml: Yaml = { top: {}, files: [], errors: [] };
  try {
    yaml.top = asMapping(parseWithIncludes(file, [], yaml)?.toJS({ maxAliasCount: -1 }));
  } catch (error) {
    // The yaml library throws for an alias without an anchor, and for a merge of something that is not a
    // mapping.
    if (!(error instanceof Error) || 'syscall' in error) throw error;
    yaml.errors.push(error.message);
  }
  return yaml;
}

/** As in hpack and stack, `!include` inserts another file's content, whose anchors can be used after it. */
function parseWithIncludes(file: string, includers: string[], found: Yaml): Document | undefined {
  found.files.push(file);
  if (!isFile(file) || includers.includes(file)) {
    found.errors.push(`${file} is missing, or includes itself`);
    return undefined;
  }
  const document = parseDocument(readFileSync(file, 'utf8'), {
    merge: true,
    uniqueKeys: false,
    logLevel: 'error',
  });
  found.errors.push(...document.errors.map(({ message }) => message));
  visit(document, {
    Scalar(_, { tag, value }) {
      if (tag !== '!include') return undefined;
      const included = resolve(dirname(file), String(value));
      return parseWithIncludes(included, [...includers, file], found)?.contents ?? document.createNode(null);
    },
  });
  return document;
}

export function asMapping(value: unknown): Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : {};
}

/** These formats let a single value stand for a list of one. */
export function asList(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  return value === undefined || value === null ? [] : [value];
}

export function asStrings(value: unknown): string[] {
  return asList(value).filter((item) => typeof item === 'string');
}

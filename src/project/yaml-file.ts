import { readFileSync } from 'node:fs';
import { parse, YAMLParseError } from 'yaml';
import { AddsigError } from '../errors';

export type Mapping = Partial<Record<string, unknown>>;

export function readYaml(file: string): Mapping {
  try {
    // hpack has tags of its own, such as !include, which would otherwise be warned about on stderr.
    return asMapping(
      parse(readFileSync(file, 'utf8'), { merge: true, uniqueKeys: false, logLevel: 'error' }),
    );
  } catch (error) {
    if (error instanceof YAMLParseError) {
      throw new AddsigError('project', `${file} is not valid YAML: ${error.message}`);
    }
    // An alias whose anchor is in an included file.
    if (error instanceof ReferenceError) return {};
    throw error;
  }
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

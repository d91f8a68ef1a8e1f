import { join } from 'node:path';
import { annotator, request, type Setting } from './core';
import { read } from './files';

export async function signatures(folder: string, name: string, setting?: Setting) {
  const annotation = await annotator.annotate(request(join(folder, name), read(folder, name), setting));
  return annotation.signatures.map((signature) => signature.text);
}

export async function detected(folder: string, name: string, setting?: Setting) {
  return (await annotator.describe(request(join(folder, name), read(folder, name), setting))).description;
}

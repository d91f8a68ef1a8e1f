import { join, resolve } from 'node:path';
import { ancestors, findUp, isFile } from '../system/files';
import { takeOption } from './project';

/** What `--stack-yaml` among stack's arguments, or else STACK_YAML, asks for. */
export function namedStackYaml(args: string[]): string | undefined {
  return takeOption(args, '--stack-yaml').values.at(-1) ?? (process.env.STACK_YAML || undefined);
}

/** The configuration that stack, given these arguments, would use for a folder. It may be missing if it was named. */
export function findStackYaml(folder: string, args: string[] = []): string | undefined {
  const usual = findUp(folder, 'stack.yaml');
  const named = namedStackYaml(args);
  if (named === undefined) return usual;
  // A relative name is meant from where the user runs stack, which for an editor need not be where it started.
  const places = [resolve(named), ...ancestors(folder).map((above) => join(above, named))];
  return places.find(isFile) ?? (usual && resolve(named));
}

import { join, resolve } from 'node:path';
import { ancestors, findUp, isFile } from '../system/files';
import { takeOption } from './project';

/** The file named by `--stack-yaml` in stack's arguments, or else by STACK_YAML. */
export function namedStackYaml(args: string[]): string | undefined {
  return takeOption(args, '--stack-yaml').values.at(-1) ?? (process.env.STACK_YAML || undefined);
}

/**
 * The stack.yaml that stack would use for a folder, given these arguments. An explicitly named one may not
 * exist.
 */
export function findStackYaml(folder: string, args: string[] = []): string | undefined {
  const usual = findUp(folder, 'stack.yaml');
  const named = namedStackYaml(args);
  if (named === undefined) return usual;
  // A relative name starts from where the user runs stack, which need not be the editor's working directory.
  const places = [resolve(named), ...ancestors(folder).map((above) => join(above, named))];
  return places.find(isFile) ?? (usual && resolve(named));
}

import { basename, dirname, join } from 'node:path';
import type { Component } from '../ghc/launch';
import { findProgram } from '../system/child';
import { findUp, statIfPresent } from '../system/files';
import { buildToolComponent } from './build-tool';
import { cabalProject } from './cabal';
import type { Context } from './context';
import type { Package } from './package';
import { findLocation, type PackageLocation } from './package-location';
import { bareComponent, describedComponent } from './plain';
import { type Project, replToolIn } from './project';
import { scriptComponent } from './script-component';
import { readScriptHeader } from './script-header';
import { findStackYaml, namedStackYaml } from './stack-yaml';

/** Finds how a file is built. YAML support is loaded only for projects that have some. */
export async function locate(context: Context): Promise<Component> {
  const location = await findLocation(context);
  const header = location?.isListed ? undefined : readScriptHeader(context.text);
  if (header && context.moduleName === 'Main') return scriptComponent(context, header);
  const file = findUp(dirname(context.path), 'hie.yaml');
  const fromCradle = file && (await (await import('./cradle')).cradleComponent({ file, context, location }));
  if (fromCradle) return fromCradle;
  return location ? packageComponent(context, location) : bareComponent(context);
}

async function packageComponent(context: Context, location: PackageLocation): Promise<Component> {
  const { owner } = location;
  const [target] = location.targets;
  const withoutTool = (why: string): Component =>
    target ? describedComponent(context, target, [owner], why) : bareComponent(context);
  const { ghci_command } = context.options;
  const namedTool = replToolIn(ghci_command);
  if (ghci_command.length > 0 && !namedTool) return withoutTool('ghci_command is set');

  const candidates = await projectsOf(owner, ghci_command);
  const usable = candidates.filter(({ tool }) =>
    namedTool ? tool === namedTool : findProgram(tool) !== undefined,
  );
  const [first, second] = usable;
  if (!first) {
    const missing = candidates.map(({ tool }) => tool).join(' and ');
    return withoutTool(missing ? `${missing} not found` : 'no cabal file, and no stack.yaml that lists it');
  }
  const soleReason =
    candidates.length > 1 ? `only ${first.tool} is available` : `only ${first.tool} has build files`;
  const choice = second ? chooseTool(first, second) : { project: first, evidence: soleReason };
  return buildToolComponent(context, { ...choice, location });
}

/** The cabal project and the stack project that contain the package. Either may be missing. */
async function projectsOf({ folder, hasCabalFile }: Package, command: string[]): Promise<Project[]> {
  const stackYaml = findStackYaml(folder, command);
  const stack =
    stackYaml === undefined ? undefined : (await import('./stack')).stackProject(stackYaml, folder);
  return [
    ...(hasCabalFile ? [await cabalProject(folder)] : []),
    ...(stack?.packageFolders.includes(folder) ? [stack] : []),
  ];
}

/** Between two tools that could both build the package, takes the one that the user seems to use. */
function chooseTool(cabal: Project, stack: Project): { project: Project; evidence: string } {
  const cabalBuilt = statIfPresent(join(cabal.root, 'dist-newstyle'))?.mtimeMs ?? 0;
  const stackBuilt = statIfPresent(join(stack.root, '.stack-work'))?.mtimeMs ?? 0;
  if (cabalBuilt > stackBuilt) return { project: cabal, evidence: 'dist-newstyle is the latest build' };
  if (stackBuilt > cabalBuilt) return { project: stack, evidence: '.stack-work is the latest build' };
  if (namedStackYaml([]) !== undefined) {
    return { project: stack, evidence: 'STACK_YAML is set, and there is no build yet' };
  }
  const projectFile = cabal.configuration.find((file) => statIfPresent(file));
  if (projectFile) {
    return { project: cabal, evidence: `there is a ${basename(projectFile)}, and no build yet` };
  }
  return { project: stack, evidence: 'there is a stack.yaml, and no cabal.project or build yet' };
}

import { basename, dirname, join } from 'node:path';
import { type Component, UNKNOWN_PROGRAM } from '../ghci/launch';
import { findProgram } from '../system/child';
import { ancestors, findUp, statIfPresent } from '../system/files';
import { buildToolComponent, type Project, replToolIn } from './build-tool';
import { cabalProject } from './cabal';
import { type Context, directComponent } from './context';
import { librariesUnder, type Package, readPackage, targetFor } from './package';
import { programOf, type Target } from './target';

/** Finds how a file is built. YAML support is loaded only for projects that have some. */
export async function locate(context: Context): Promise<Component> {
  const { owner, target } = await findOwner(context);
  const file = findUp(dirname(context.path), 'hie.yaml');
  const fromCradle =
    file && (await (await import('./cradle')).cradleComponent({ file, context, owner, target }));
  if (fromCradle) return fromCradle;
  if (!owner || !target) return bareComponent(context);

  const { ghci_command } = context.options;
  const namedTool = replToolIn(ghci_command);
  if (ghci_command.length > 0 && !namedTool) {
    return describedComponent(context, owner, target, 'ghci_command is set');
  }

  const candidates = await projectsOf(owner);
  const usable = candidates.filter(({ tool }) =>
    namedTool ? tool === namedTool : findProgram(tool) !== undefined,
  );
  const [first, second] = usable;
  if (!first) {
    const missing = candidates.map(({ tool }) => tool).join(' and ');
    return describedComponent(
      context,
      owner,
      target,
      missing ? `${missing} not found` : 'no stack.yaml or cabal file',
    );
  }
  const soleReason =
    candidates.length > 1 ? `only ${first.tool} is available` : `only ${first.tool} has build files`;
  const choice = second ? weigh(first, second) : { project: first, evidence: soleReason };
  return buildToolComponent(context, { ...choice, owner, target });
}

/** The nearest package that has a place for the file. */
async function findOwner({ path, moduleName }: Context): Promise<{ owner?: Package; target?: Target }> {
  for (const folder of ancestors(dirname(path))) {
    const owner = await readPackage(folder);
    const target = owner && targetFor(owner, path, moduleName);
    if (target) return { owner, target };
  }
  return {};
}

/** The cabal project and the stack project that the package is in, as far as they exist. */
async function projectsOf({ folder, cabalFile }: Package): Promise<Project[]> {
  const stackYaml = findUp(folder, 'stack.yaml');
  const stack = stackYaml === undefined ? undefined : (await import('./stack')).stackProject(stackYaml);
  return [
    ...(cabalFile === undefined ? [] : [await cabalProject(folder)]),
    ...(stack?.packageFolders.includes(folder) ? [stack] : []),
  ];
}

/** Between two tools that could both build the package, takes the one that the user seems to use. */
function weigh(cabal: Project, stack: Project): { project: Project; evidence: string } {
  const cabalBuilt = statIfPresent(join(cabal.root, 'dist-newstyle'))?.mtimeMs ?? 0;
  const stackBuilt = statIfPresent(join(stack.root, '.stack-work'))?.mtimeMs ?? 0;
  if (cabalBuilt > stackBuilt) return { project: cabal, evidence: 'dist-newstyle is the latest build' };
  if (stackBuilt > cabalBuilt) return { project: stack, evidence: '.stack-work is the latest build' };
  const projectFile = cabal.configuration.find((file) => statIfPresent(file));
  if (projectFile) {
    return { project: cabal, evidence: `there is a ${basename(projectFile)}, and no build yet` };
  }
  return { project: stack, evidence: 'there is a stack.yaml, and no cabal.project or build yet' };
}

/** With no build tool to ask, the package's description still gives the folders and extensions. */
function describedComponent(context: Context, owner: Package, target: Target, why: string): Component {
  const description = `${target.name} as described in ${owner.hpackFile ?? owner.cabalFile ?? ''} (${why})`;
  const libraries = librariesUnder(target, [owner]);
  const folders = [target, ...libraries].flatMap(({ sourceFolders }) =>
    sourceFolders.map((folder) => `-i${folder}`),
  );
  return {
    ...directComponent(context, description, owner.folder, [...folders, ...target.flags]),
    program: programOf(target, owner.targets),
  };
}

/** `lib/Shop/Cart.hs`, holding `Shop.Cart`, has its sources under `lib`. */
function bareComponent(context: Context): Component {
  const parents = context.moduleName.split('.').slice(0, -1).reverse();
  const folders = ancestors(dirname(context.path));
  const fits = parents.every((name, index) => basename(folders[index] ?? '') === name);
  const root = folders[fits ? parents.length : 0] ?? dirname(context.path);
  return {
    ...directComponent(context, `no project; sources under ${root}`, root, []),
    program: { ...UNKNOWN_PROGRAM, sourceFolders: [root], isBare: true },
  };
}

import { unique } from '../collections';
import { AddsigError, UnbuildableError } from '../errors';
import { type Component, type Launch, type LaunchRequest, UNKNOWN_SOURCES } from '../ghc/launch';
import { hasCompileError } from '../ghc/messages/diagnostics';
import { cacheFolder } from '../system/cache';
import { digest, stampOf } from '../system/files';
import type { Context } from './context';
import { dependentLaunch } from './from-source';
import { generatorInputs, librariesNeededBy, type Package, readDescriptions, sourceFiles } from './package';
import { locationIn, type PackageLocation } from './package-location';
import { bareComponent, describedComponent } from './plain';
import { NOT_BUILDABLE, type Project } from './project';
import { recordedLaunch, TargetNotBuiltError, toolStamp } from './recorder';
import { sourcesOf } from './sources';
import type { Target } from './target';

interface ProjectChoice {
  project: Project;
  evidence: string;
  location?: PackageLocation;
  /** The tool's name for the target, where hie.yaml gives it. */
  targetName?: string;
}

/** An argument for `cabal repl` or `stack ghci`: a target's name or a file's path. */
interface ReplTarget {
  name: string;
  target?: Target;
}

type AskTool = (name: string, home?: Package) => Promise<Launch>;

export async function buildToolComponent(context: Context, choice: ProjectChoice): Promise<Component> {
  const { project } = choice;
  const { ghci_command, ghci_flags, build_timeout } = context.options;
  const repl = ghci_command.length > 0 ? ghci_command : [project.tool, 'repl'];
  const keyOf = (name: string): string => JSON.stringify([repl, project.configuration[0], name, ghci_flags]);

  const location = choice.location && (await locationIn(choice.location.owner.folder, context, project.tool));
  const replTargets = replTargetsFor(context, { ...choice, location });
  const [{ name, target } = { name: context.path }] = replTargets;
  const folders = unique([...(location ? [location.owner.folder] : []), ...project.packageFolders]);
  const descriptions = await Promise.all(folders.map((folder) => readDescriptions(folder, project.tool)));
  const packages = descriptions.flatMap(([first]) => first ?? []);
  const allTargets = packages.flatMap(({ targets }) => targets);
  // If we cannot tell which target has the file, any library may be a dependency.
  const libraries =
    location?.targets.length === 0
      ? allTargets.filter(({ kind }) => kind === 'lib')
      : unique(location?.targets.flatMap((one) => librariesNeededBy(one, packages)) ?? []);
  const builtLibraries = libraries.map((library) => ({ name: library.name, files: sourceFiles(library) }));
  const watched = [
    ...project.configuration,
    ...descriptions.flat().flatMap(({ files }) => files),
    ...builtLibraries.flatMap(({ files }) => files),
    ...(location?.targets.flatMap(generatorInputs) ?? []),
  ];
  const stamp = digest([stampOf(watched), toolStamp(repl)]);

  const askWith =
    (launchRequest: LaunchRequest): AskTool =>
    (asked, home = location?.owner) => {
      const folder = cacheFolder('builds', [project.tool, project.configuration[0]]);
      return recordedLaunch(
        {
          folder,
          stamp,
          target: asked,
          libraries: builtLibraries,
          seconds: build_timeout,
          cwd: home?.folder ?? project.root,
          refusals: project.refusals,
          command: (ghciFlags) => project.replCommand(repl, asked, ghciFlags, folder),
          adjustFlags: (flags) => [
            ...project.adjustFlags(flags, folder, home?.targets[0]?.package),
            ...ghci_flags,
          ],
        },
        launchRequest,
      );
    };

  return {
    key: keyOf(replTargets.map((replTarget) => replTarget.name).join('\n')),
    description: `${project.tool} target ${name} in ${project.root} (${choice.evidence})`,
    stamp,
    dependencies: libraries.map((library) => keyOf(project.targetName(library))),
    builtLibraries,
    sources: target ? sourcesOf(target, packages) : UNKNOWN_SOURCES,
    async launch(launchRequest): Promise<Launch> {
      const refusals: { name: string; reason: string }[] = [];
      for (const replTarget of replTargets) {
        try {
          return await askEvenIfBroken(replTarget, askWith(launchRequest), project, packages);
        } catch (error) {
          if (!(error instanceof TargetNotBuiltError && location)) throw error;
          refusals.push({ name: replTarget.name, reason: error.reason });
        }
      }
      const refused = `${project.tool} does not build ${refusals.map((one) => `${one.name} (${one.reason})`).join(' or ')}`;
      if (launchRequest.skipsUnbuildable && refusals.some(({ reason }) => reason === NOT_BUILDABLE)) {
        throw new UnbuildableError(refused);
      }
      const [likeliest] = location?.targets ?? [];
      const plain =
        location && likeliest
          ? describedComponent(context, likeliest, [location.owner, ...packages.slice(1)])
          : bareComponent(context);
      const note = `${refused}, so plain GHCi is used: ${plain.description}`;
      launchRequest.progress(note, true);
      return { ...plain.knownLaunch, note };
    },
  };
}

/** The targets to try in order, until the tool accepts one. */
function replTargetsFor({ path }: Context, { project, location, targetName }: ProjectChoice): ReplTarget[] {
  if (targetName !== undefined) return [{ name: targetName, target: location?.targets[0] }];
  const hinted = location?.targets.map((target) => ({ name: project.targetName(target), target })) ?? [];
  return !location || location.isUncertain ? [{ name: path }, ...hinted] : hinted;
}

/**
 * One broken module stops a whole library from building, even if the file does not import it. This then asks about the
 * nearest library whose own dependencies build, and loads the target and the rest from source.
 */
async function askEvenIfBroken(
  { name, target }: ReplTarget,
  ask: AskTool,
  project: Project,
  packages: Package[],
): Promise<Launch> {
  try {
    return await ask(name);
  } catch (error) {
    if (!target || !isBuildFailure(error)) throw error;
    for (const library of librariesNeededBy(target, packages)) {
      const home = packages.find(({ targets }) => targets.includes(library));
      try {
        return dependentLaunch(await ask(project.targetName(library), home), library, target, packages);
      } catch (libraryError) {
        if (!isBuildFailure(libraryError)) throw libraryError;
      }
    }
    throw error;
  }
}

function isBuildFailure(error: unknown): boolean {
  return error instanceof AddsigError && error.code === 'project' && hasCompileError(error.message);
}

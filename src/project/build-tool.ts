import { unique } from '../collections';
import { AddsigError } from '../errors';
import { type Component, type Inquiry, type Launch, UNKNOWN_PROGRAM } from '../ghc/launch';
import { hasCompileError } from '../ghc/messages/diagnostics';
import { cacheFolder } from '../system/cache';
import { digest, stampOf } from '../system/files';
import type { Context } from './context';
import { generatorInputs, librariesUnder, type Package, readDescriptions, sourceFiles } from './package';
import { type Place, placeIn } from './package-location';
import { bareComponent, describedComponent } from './plain';
import type { Project } from './project';
import { recordedLaunch, Refusal, toolStamp } from './recorder';
import { programOf, type Target } from './target';

export interface Choice {
  project: Project;
  evidence: string;
  place?: Place;
  /** The tool's name for the target, where hie.yaml gives it. */
  targetName?: string;
}

/** Something to ask the tool for: by its name for a target, or by the file's path. */
interface Question {
  name: string;
  target?: Target;
}

type Ask = (name: string, home?: Package) => Promise<Launch>;

export async function buildToolComponent(context: Context, choice: Choice): Promise<Component> {
  const { project } = choice;
  const { ghci_command, ghci_flags, build_timeout } = context.options;
  const repl = ghci_command.length > 0 ? ghci_command : [project.tool, 'repl'];
  const keyOf = (name: string): string => JSON.stringify([repl, project.configuration[0], name, ghci_flags]);

  const place = choice.place && (await placeIn(choice.place.owner.folder, context, project.tool));
  const questions = questionsFor(context, { ...choice, place });
  const [{ name, target } = { name: context.path }] = questions;
  const folders = unique([...(place ? [place.owner.folder] : []), ...project.packageFolders]);
  const descriptions = await Promise.all(folders.map((folder) => readDescriptions(folder, project.tool)));
  const packages = descriptions.flatMap(([first]) => first ?? []);
  const allTargets = packages.flatMap(({ targets }) => targets);
  // Of a file that we could not place, any library may be a dependency.
  const libraries =
    place?.targets.length === 0
      ? allTargets.filter(({ kind }) => kind === 'lib')
      : unique(place?.targets.flatMap((one) => librariesUnder(one, packages)) ?? []);
  const watched = [
    ...project.configuration,
    ...descriptions.flat().flatMap(({ files }) => files),
    ...libraries.flatMap((library) => sourceFiles(library)),
    ...(place?.targets.flatMap(generatorInputs) ?? []),
  ];
  const stamp = digest([stampOf(watched), toolStamp(repl)]);

  const askWith =
    (inquiry: Inquiry): Ask =>
    (asked, home = place?.owner) => {
      const folder = cacheFolder('builds', [project.tool, project.configuration[0]]);
      return recordedLaunch(
        {
          folder,
          stamp,
          target: asked,
          seconds: build_timeout,
          cwd: home?.folder ?? project.root,
          refusals: project.refusals,
          command: (ghciFlags) => project.replCommand(repl, asked, ghciFlags, folder),
          adjustFlags: (flags) => [
            ...project.adjustFlags(flags, folder, home?.targets[0]?.package),
            ...ghci_flags,
          ],
        },
        inquiry,
      );
    };

  return {
    key: keyOf(questions.map((question) => question.name).join('\n')),
    description: `${project.tool} target ${name} in ${project.root} (${choice.evidence})`,
    stamp,
    dependencies: libraries.map((library) => keyOf(project.targetName(library))),
    program: target ? programOf(target, allTargets) : UNKNOWN_PROGRAM,
    async launch(inquiry): Promise<Launch> {
      const refusals: string[] = [];
      for (const question of questions) {
        try {
          return await askEvenIfBroken(question, askWith(inquiry), project, packages);
        } catch (error) {
          if (!(error instanceof Refusal && place)) throw error;
          refusals.push(`${question.name} (${error.reason})`);
        }
      }
      const [likeliest] = place?.targets ?? [];
      const plain =
        place && likeliest
          ? describedComponent(context, likeliest, [place.owner, ...packages.slice(1)])
          : bareComponent(context);
      const note = `${project.tool} does not build ${refusals.join(' or ')}, so plain GHCi is used: ${plain.description}`;
      inquiry.progress(note, true);
      return { ...plain.knownLaunch, note };
    },
  };
}

/** In the order to ask them, until the tool accepts one. */
function questionsFor({ path }: Context, { project, place, targetName }: Choice): Question[] {
  if (targetName !== undefined) return [{ name: targetName, target: place?.targets[0] }];
  const hinted = place?.targets.map((target) => ({ name: project.targetName(target), target })) ?? [];
  return !place || place.isInDoubt ? [{ name: path }, ...hinted] : hinted;
}

/** A broken module stops a whole library from building, though the file may not import it. */
async function askEvenIfBroken(
  { name, target }: Question,
  ask: Ask,
  project: Project,
  packages: Package[],
): Promise<Launch> {
  try {
    return await ask(name);
  } catch (error) {
    if (!target || !isCompileError(error)) throw error;
    const [library, another] = librariesUnder(target, packages).filter((one) =>
      target.dependencies.includes(one.name),
    );
    if (!library || another) throw error;
    const launch = await ask(
      project.targetName(library),
      packages.find(({ targets }) => targets.includes(library)),
    );
    return { ...launch, flags: [...launch.flags, ...flagsBeside(library, target)] };
  }
}

function isCompileError(error: unknown): boolean {
  return error instanceof AddsigError && error.code === 'project' && hasCompileError(error.message);
}

/** What a target adds to the flags of its library, when the two are loaded from source together. */
function flagsBeside(library: Target, target: Target): string[] {
  const own = target.dependencies.filter(
    (name) => name !== library.name && !library.dependencies.includes(name),
  );
  return [
    ...target.sourceFolders.map((folder) => `-i${folder}`),
    ...target.flags,
    ...own.map((name) => `-package=${name}`),
  ];
}

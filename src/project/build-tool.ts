import { basename } from 'node:path';
import { AddsigError } from '../errors';
import { type Component, type Launch, UNKNOWN_PROGRAM } from '../ghci/launch';
import { hasCompileError } from '../messages/diagnostics';
import { cacheFolder } from '../system/cache';
import { type Command, findProgram } from '../system/child';
import { digest, stampOf } from '../system/files';
import type { Context } from './context';
import { generatorInputs, librariesUnder, type Package, readPackage, sourceFiles } from './package';
import { recordedLaunch } from './recorder';
import { programOf, type Target } from './target';

/** A cabal or stack project. What differs between the two tools is here. */
export interface Project {
  tool: 'cabal' | 'stack';
  root: string;
  /** The files, present or not, that configure it. */
  configuration: string[];
  packageFolders: string[];
  targetName(target: Target): string;
  /** Opens a target in GHCi, with every product of the build inside `folder`. */
  replCommand(repl: string[], target: string, ghciFlags: string[], folder: string): Command;
  /** Corrects a flag that the tool gave. */
  adjustFlag?(flag: string, folder: string): string;
}

export interface Choice {
  project: Project;
  evidence: string;
  owner?: Package;
  target?: Target;
  /** The tool's name for the target, where hie.yaml gives it. */
  targetName?: string;
}

/** The tool that `ghci_command` names, if it is `cabal repl` or `stack ghci`. */
export function replToolIn([program = '', ...args]: string[]): Project['tool'] | undefined {
  const name = basename(program, '.exe');
  const opensRepl = args.some((arg) => /^((v2-|new-)?repl|ghci)$/.test(arg)) && !args.includes('exec');
  return opensRepl && (name === 'cabal' || name === 'stack') ? name : undefined;
}

export async function buildToolComponent(context: Context, choice: Choice): Promise<Component> {
  const { project, owner, target } = choice;
  const { ghci_command, ghci_flags } = context.options;
  const repl = ghci_command.length > 0 ? ghci_command : [project.tool, 'repl'];
  const keyOf = (name: string): string => JSON.stringify([repl, project.configuration[0], name, ghci_flags]);
  const name = choice.targetName ?? (target ? project.targetName(target) : context.path);

  const others = await Promise.all(project.packageFolders.map(readPackage));
  const packages = [owner, ...others.filter((other) => other?.folder !== owner?.folder)].flatMap(
    (one) => one ?? [],
  );
  const libraries = target ? librariesUnder(target, packages) : [];
  const watched = [
    ...[repl[0] ?? '', 'ghc'].flatMap((program) => findProgram(program) ?? []),
    ...project.configuration,
    ...packages.flatMap(({ cabalFile, hpackFile }) => [cabalFile ?? [], hpackFile ?? []].flat()),
    ...libraries.flatMap((library) => sourceFiles(library)),
    ...(target ? generatorInputs(target) : []),
  ];
  const stamp = digest([stampOf(watched), repl, process.env.PATH]);

  return {
    key: keyOf(name),
    description: `${project.tool} target ${name} in ${project.root} (${choice.evidence})`,
    stamp,
    dependencies: libraries.map((library) => keyOf(project.targetName(library))),
    program: target
      ? programOf(
          target,
          packages.flatMap(({ targets }) => targets),
        )
      : UNKNOWN_PROGRAM,
    async launch(inquiry): Promise<Launch> {
      const folder = cacheFolder('builds', [project.tool, project.configuration[0]]);
      const ask = async (targetName: string, cwd: string): Promise<Launch> => {
        const command = (ghciFlags: string[]): Command =>
          project.replCommand(repl, targetName, ghciFlags, folder);
        const launch = await recordedLaunch(
          { folder, target: targetName, stamp, cwd, command, seconds: context.options.build_timeout },
          inquiry,
        );
        const flags = launch.flags.map((flag) => project.adjustFlag?.(flag, folder) ?? flag);
        return { ...launch, flags: [...flags, ...ghci_flags] };
      };
      try {
        return await ask(name, owner?.folder ?? project.root);
      } catch (error) {
        // A broken module stops a whole library from building, though this file may not import it.
        const [library, another] = libraries.filter((one) => target?.dependencies.includes(one.name));
        const home = library && packages.find(({ targets }) => targets.includes(library));
        if (!target || !home || another || !isCompileError(error)) throw error;
        const launch = await ask(project.targetName(library), home.folder);
        return { ...launch, flags: [...launch.flags, ...flagsBeside(library, target)] };
      }
    },
  };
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

/** Both tools split the value of such an option into words. */
export function quoteOption(value: string): string {
  return /[\s"\\]/.test(value) ? JSON.stringify(value) : value;
}

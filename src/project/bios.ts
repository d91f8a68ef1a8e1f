import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { AddsigError } from '../errors';
import type { Component } from '../ghc/launch';
import { digest, isFile, stampOf } from '../system/files';
import { run } from '../system/run';
import type { Context } from './context';
import { directComponent } from './plain';
import { asStrings, type Mapping } from './yaml-file';

/** An hie.yaml, and the source file whose component is wanted. */
export interface CradleQuery {
  /** The hie.yaml. */
  file: string;
  context: Context;
  /** The hie.yaml and the dependencies that it lists. A change to any of them makes the result stale. */
  watched: string[];
}

interface BiosResult {
  flags: string[];
  watched: string[];
  stamp: string;
}

/** A cache by source file, since the cradle's program may give each file different flags. */
const results = new Map<string, BiosResult>();

export async function biosComponent(settings: Mapping, query: CradleQuery): Promise<Component> {
  const { file, context } = query;
  const root = dirname(file);
  let result = results.get(context.path);
  if (!result || result.watched[0] !== file || result.stamp !== stampOf(result.watched)) {
    results.set(context.path, (result = await runCradle(settings, query)));
  }
  const [ghc] = asStrings(settings['with-ghc']);
  const command =
    ghc === undefined ? undefined : [ghc.includes('/') ? resolve(root, ghc) : ghc, '--interactive'];
  const component = directComponent(context, `bios cradle in ${file}`, root, result.flags, {
    defaultCommand: command,
  });
  return { ...component, stamp: digest([component.stamp, result.stamp]) };
}

async function runCradle(settings: Mapping, query: CradleQuery): Promise<BiosResult> {
  const main = await runProgram(settings.program, settings.shell, query);
  if (!main) {
    throw new AddsigError('project', `the bios cradle in ${query.file} needs a "program" or a "shell"`);
  }
  if (!main.output) throw new AddsigError('project', `the bios cradle in ${query.file} wrote no flags`);
  const second = await runProgram(settings['dependency-program'], settings['dependency-shell'], query);
  const programs = [settings.program, settings['dependency-program']].flatMap(asStrings);
  const watched = [
    ...query.watched,
    ...programs,
    ...(main.dependencies ?? []),
    ...(second?.output ?? []),
  ].map((path) => resolve(dirname(query.file), path));
  return { flags: main.output, watched, stamp: stampOf(watched) };
}

/**
 * Runs the cradle's program or shell command. It writes one item per line to the files that `HIE_BIOS_OUTPUT`
 * and `HIE_BIOS_DEPS` name.
 */
async function runProgram(
  programSetting: unknown,
  shellSetting: unknown,
  { file, context }: CradleQuery,
): Promise<{ output?: string[]; dependencies?: string[] } | undefined> {
  const cwd = dirname(file);
  const [program] = asStrings(programSetting).map((path) => resolve(cwd, path));
  const [shell] = asStrings(shellSetting);
  const inShell = process.platform === 'win32' ? ['cmd', '/c'] : ['sh', '-c'];
  const words = program === undefined ? shell && [...inShell, shell] : [program, context.path];
  if (!words) return undefined;
  const filesIn = (tempFolder: string): Record<'HIE_BIOS_OUTPUT' | 'HIE_BIOS_DEPS', string> => ({
    HIE_BIOS_OUTPUT: join(tempFolder, 'output'),
    HIE_BIOS_DEPS: join(tempFolder, 'dependencies'),
  });
  return run(
    (tempFolder) => ({ words, cwd, env: { ...filesIn(tempFolder), HIE_BIOS_ARG: context.path } }),
    {
      seconds: context.options.build_timeout,
      signal: context.signal,
      onLine: (line) => context.progress(line),
    },
    ({ tempFolder, output, failure }) => {
      if (failure !== undefined) {
        throw new AddsigError('project', `the bios cradle in ${file} failed (${failure}):\n${output}`);
      }
      const { HIE_BIOS_OUTPUT, HIE_BIOS_DEPS } = filesIn(tempFolder);
      return { output: linesOf(HIE_BIOS_OUTPUT), dependencies: linesOf(HIE_BIOS_DEPS) };
    },
  );
}

function linesOf(file: string): string[] | undefined {
  return isFile(file) ? readFileSync(file, 'utf8').split(/\r?\n/).filter(Boolean) : undefined;
}

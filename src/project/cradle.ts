import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { AddsigError } from '../errors';
import type { Component } from '../ghci/launch';
import { digest, isFile, isWithin, stampOf } from '../system/files';
import { run } from '../system/run';
import { buildToolComponent, replToolIn } from './build-tool';
import { cabalProject } from './cabal';
import { type Context, directComponent } from './context';
import type { Package } from './package';
import { stackProject } from './stack';
import type { Target } from './target';
import { asList, asMapping, asStrings, type Mapping, readYaml } from './yaml-file';

/** An hie.yaml, and the file that it is asked about. */
interface Query {
  file: string;
  context: Context;
  owner?: Package;
  target?: Target;
  /** The files whose change makes the answer stale. */
  watched: string[];
}

const biosAnswers = new Map<string, { stamp: string; flags: string[] }>();

/** The component that an hie.yaml gives, or undefined if it leaves the choice to us. */
export async function cradleComponent(query: Omit<Query, 'watched'>): Promise<Component | undefined> {
  return await fromConfiguration(readYaml(query.file), { ...query, watched: [query.file] });
}

async function fromConfiguration(configuration: Mapping, outer: Query): Promise<Component | undefined> {
  const root = dirname(outer.file);
  const watched = [
    ...outer.watched,
    ...asStrings(configuration.dependencies).map((path) => resolve(root, path)),
  ];
  const query = { ...outer, watched };
  const { file, context } = query;
  const [kind, body] = Object.entries(asMapping(configuration.cradle))[0] ?? [];
  switch (kind) {
    case 'cabal':
    case 'stack': {
      const component = await fromBuildTool(kind, body, query);
      return component && { ...component, stamp: digest([component.stamp, stampOf(watched)]) };
    }
    case 'direct':
      return directComponent(context, `direct cradle in ${file}`, root, asStrings(asMapping(body).arguments));
    case 'bios': {
      const [ghc] = asStrings(asMapping(body)['with-ghc']);
      const command =
        ghc === undefined ? undefined : [ghc.includes('/') ? resolve(root, ghc) : ghc, '--interactive'];
      return directComponent(
        context,
        `bios cradle in ${file}`,
        root,
        await askBios(asMapping(body), query),
        command,
      );
    }
    case 'multi':
      return fromConfiguration(asMapping(entryFor(asList(body), query).config), query);
    case 'none':
      throw new AddsigError('project', `${file} switches tools off for this file, with a "none" cradle`);
    default:
      throw new AddsigError(
        'project',
        `${file} must have a cabal, stack, direct, bios, multi or none cradle`,
      );
  }
}

async function fromBuildTool(
  tool: 'cabal' | 'stack',
  body: unknown,
  query: Query,
): Promise<Component | undefined> {
  const { file, context, owner, target } = query;
  const settings = asMapping(body);
  const entries = Array.isArray(body) ? body : settings.components;
  const entry = { ...settings, ...(entries !== undefined && entryFor(asList(entries), query)) };
  const [targetName] = asStrings(entry.component);
  const root = dirname(file);
  const [named] = asStrings(entry.cabalProject ?? entry.stackYaml).map((path) => resolve(root, path));
  if (targetName === undefined && !target) return undefined;
  if (context.options.ghci_command.length > 0 && !replToolIn(context.options.ghci_command)) return undefined;
  const project =
    tool === 'cabal'
      ? await cabalProject(owner?.folder ?? root, named)
      : stackProject(named ?? join(root, 'stack.yaml'));
  return buildToolComponent(context, { project, evidence: `${file} says so`, owner, target, targetName });
}

/** The entry with the longest path that holds the file. */
function entryFor(entries: unknown[], { file, context }: Query): Mapping {
  const [best] = entries
    .map(asMapping)
    .flatMap((entry) => asStrings(entry.path).map((path) => ({ entry, path: resolve(dirname(file), path) })))
    .filter(({ path }) => isWithin(path, context.path))
    .sort((left, right) => right.path.length - left.path.length);
  if (!best) throw new AddsigError('project', `no path in ${file} covers this file; add one that does`);
  return best.entry;
}

/** Runs the cradle's program, which writes one flag on each line of the file that we name. */
async function askBios(settings: Mapping, { file, context, watched }: Query): Promise<string[]> {
  const cwd = dirname(file);
  const [program] = asStrings(settings.program).map((path) => resolve(cwd, path));
  const [shell] = asStrings(settings.shell);
  const stamp = stampOf([...watched, program ?? '']);
  const known = biosAnswers.get(context.path);
  if (known?.stamp === stamp) return known.flags;

  const inShell = process.platform === 'win32' ? ['cmd', '/c'] : ['sh', '-c'];
  const words = program === undefined ? shell && [...inShell, shell] : [program, context.path];
  if (!words) throw new AddsigError('project', `the bios cradle in ${file} needs a "program" or a "shell"`);
  const flags = await run(
    (scratch) => ({
      words,
      cwd,
      env: { HIE_BIOS_OUTPUT: join(scratch, 'flags'), HIE_BIOS_ARG: context.path },
    }),
    {
      seconds: context.options.build_timeout,
      signal: context.signal,
      onLine: (line) => context.progress(line),
    },
    ({ scratch, output, failure }) => {
      const written = join(scratch, 'flags');
      if (failure === undefined && isFile(written)) {
        return readFileSync(written, 'utf8').split(/\r?\n/).filter(Boolean);
      }
      throw new AddsigError(
        'project',
        `the bios cradle in ${file} failed (${failure ?? 'no flags written'}):\n${output}`,
      );
    },
  );
  biosAnswers.set(context.path, { stamp, flags });
  return flags;
}

import { dirname, isAbsolute, resolve } from 'node:path';
import { unique } from '../collections';
import { AddsigError } from '../errors';
import type { Command } from '../system/child';
import { isFile, isFolder } from '../system/files';
import { Mirror, WORK_FOLDER } from './mirror';
import { NOT_BUILDABLE, type Project, takeOption } from './project';
import { asList, asMapping, asStrings, readYaml } from './yaml-file';

const REFUSALS: Project['refusals'] = [
  [/have '?buildable: False'? set/, NOT_BUILDABLE],
  [
    /Couldn't find a component for file target|Component .* does not exist in package|Unknown (local|project) package/,
    'it is not part of the project',
  ],
];

interface StackProject extends Project {
  /** Prepares the mirror, and gives the command that runs stack there. */
  inMirror(words: string[], cache: string): Command;
}

/**
 * `home` is the folder of the file's package. It is assumed to be in the project if stack.yaml cannot be
 * fully read.
 */
export function stackProject(stackYaml: string, home?: string): StackProject {
  const root = dirname(stackYaml);
  const { top, files, errors } = readYaml(stackYaml);
  const archives = asList(top['extra-deps']).map((entry) => asMapping(entry).archive);
  const locations = [top.packages ?? '.', top['extra-deps'], top.resolver, top.snapshot, archives]
    .flatMap(asStrings)
    .map((location) => resolve(root, location));
  const packageFolders = unique([
    ...locations.filter(isFolder),
    ...(errors.length > 0 && home ? [home] : []),
  ]);

  const inMirror = (words: string[], cache: string): Command => {
    if (!isFile(stackYaml)) {
      throw new AddsigError(
        'project',
        `${stackYaml} does not exist; check STACK_YAML, hie.yaml and ghci_command`,
      );
    }
    const mirror = new Mirror(root, cache);
    mirror.refresh([root, ...packageFolders]);
    const [program = '', ...args] = takeOption(words, '--stack-yaml').rest;
    const own = [`--stack-yaml=${mirror.pathOf(stackYaml)}`, `--work-dir=${WORK_FOLDER}`, '--no-terminal'];
    return { words: [program, ...own, ...args], cwd: mirror.pathOf(root) };
  };

  return {
    tool: 'stack',
    root,
    configuration: [...files, ...locations.filter(isFile)],
    packageFolders,
    // stack has no separate target for an internal library.
    targetName: ({ package: name, kind, name: component }) =>
      kind === 'lib' ? `${name}:lib` : `${name}:${kind}:${component}`,
    inMirror,
    replCommand: (repl, target, ghciFlags, cache) =>
      inMirror(
        [
          ...repl,
          isAbsolute(target) ? new Mirror(root, cache).pathOf(target) : target,
          '--no-load',
          '--ghc-options=-Wwarn -O0',
          // stack splits this option's value into words.
          ...ghciFlags.map((flag) => `--ghci-options=${/[\s"\\]/.test(flag) ? JSON.stringify(flag) : flag}`),
        ],
        cache,
      ),
    refusals: REFUSALS,
    adjustFlags: (flags, cache) => flags.map((flag) => new Mirror(root, cache).unmirror(flag)),
  };
}

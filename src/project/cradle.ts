import { dirname, join, resolve } from 'node:path';
import { AddsigError } from '../errors';
import type { Component } from '../ghc/launch';
import { digest, isWithin, stampOf } from '../system/files';
import { biosComponent, type CradleQuery } from './bios';
import { buildToolComponent } from './build-tool';
import { cabalProject } from './cabal';
import type { PackageLocation } from './package-location';
import { directComponent } from './plain';
import { replToolIn, type Tool } from './project';
import { stackProject } from './stack';
import { findStackYaml } from './stack-yaml';
import { asList, asMapping, asStrings, type Mapping, readYaml } from './yaml-file';

interface LocatedQuery extends CradleQuery {
  location?: PackageLocation;
}

/** The component that an hie.yaml gives, or undefined if it leaves the choice to us. */
export async function cradleComponent(query: Omit<LocatedQuery, 'watched'>): Promise<Component | undefined> {
  const { top, files, errors } = readYaml(query.file);
  if (errors[0] !== undefined) {
    throw new AddsigError('project', `${query.file} is not valid YAML: ${errors[0]}`);
  }
  return await fromConfiguration(top, { ...query, watched: files });
}

async function fromConfiguration(
  configuration: Mapping,
  outer: LocatedQuery,
): Promise<Component | undefined> {
  const root = dirname(outer.file);
  const watched = [
    ...outer.watched,
    ...asStrings(configuration.dependencies).map((path) => resolve(root, path)),
  ];
  const query = { ...outer, watched };
  const { file, context } = query;
  const [kind, body] = Object.entries(asMapping(configuration.cradle))[0] ?? [];
  const watching = (component?: Component): Component | undefined =>
    component && { ...component, stamp: digest([component.stamp, stampOf(watched)]) };
  switch (kind) {
    case 'cabal':
    case 'stack':
      return watching(await fromBuildTool(kind, body, query));
    case 'direct':
      return watching(
        directComponent(context, `direct cradle in ${file}`, root, asStrings(asMapping(body).arguments)),
      );
    case 'bios':
      return biosComponent(asMapping(body), query);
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

async function fromBuildTool(tool: Tool, body: unknown, query: LocatedQuery): Promise<Component | undefined> {
  const { file, context, location } = query;
  const settings = asMapping(body);
  const entries = Array.isArray(body) ? body : settings.components;
  const entry = { ...settings, ...(entries !== undefined && entryFor(asList(entries), query)) };
  const [targetName] = asStrings(entry.component);
  const root = dirname(file);
  const [named] = asStrings(entry.cabalProject ?? entry.stackYaml).map((path) => resolve(root, path));
  const { ghci_command } = context.options;
  if (targetName === undefined && !location) return undefined;
  if (ghci_command.length > 0 && replToolIn(ghci_command) !== tool) return undefined;
  const home = location?.owner.folder ?? root;
  const stackYaml = (): string =>
    named ?? findStackYaml(root, ghci_command) ?? findStackYaml(home) ?? join(root, 'stack.yaml');
  const project = tool === 'cabal' ? await cabalProject(home, named) : stackProject(stackYaml(), home);
  return buildToolComponent(context, { project, evidence: `${file} says so`, location, targetName });
}

/** The entry whose `path` is the longest one that contains the file. */
function entryFor(entries: unknown[], { file, context }: CradleQuery): Mapping {
  const [best] = entries
    .map(asMapping)
    .flatMap((entry) => asStrings(entry.path).map((path) => ({ entry, path: resolve(dirname(file), path) })))
    .filter(({ path }) => isWithin(path, context.path))
    .sort((left, right) => right.path.length - left.path.length);
  if (!best) throw new AddsigError('project', `no path in ${file} covers this file; add one that does`);
  return best.entry;
}

import { basename } from 'node:path';
import type { Component, Launch } from '../ghc/launch';
import type { Annotation, Request, Skip } from '../request';
import { isWithin } from '../system/files';

/**
 * Adds advice to the skips that an error causes, if one of the project's libraries has unsaved changes. The build tool
 * builds a library from its saved files, so the code may be right and only lack a name that has not been saved yet.
 */
export function withAdviceToSave(
  annotation: Annotation,
  { unsaved }: Request,
  { builtLibraries = [] }: Component,
  launch: Launch,
): Annotation {
  const isLoadedFromSource = (path: string): boolean =>
    launch.libraries?.folders.some((folder) => isWithin(folder, path)) ?? false;
  const [advice] = builtLibraries.flatMap(({ name, files }) => {
    const names = files
      .filter((path) => unsaved?.has(path) && !isLoadedFromSource(path))
      .map((path) => basename(path));
    return names.length > 0
      ? `save ${names.join(' and ')}, since the library ${name} is built from disk`
      : [];
  });
  if (advice === undefined) return annotation;
  const advised = (skip: Skip): Skip => {
    if (skip.reason === 'has-error') return { ...skip, message: `${advice}; or else ${skip.message}` };
    return skip.reason === 'leans-on-error'
      ? { ...skip, message: `${advice}; for now, ${skip.message}` }
      : skip;
  };
  return { ...annotation, skipped: annotation.skipped.map(advised) };
}

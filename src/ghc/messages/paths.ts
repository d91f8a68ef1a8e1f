/**
 * module import search paths:
 *   .
 *   src
 */
export function parseSearchPath(reply: string): string[] {
  const [, listed = ''] = reply.split('module import search paths:');
  return listed.match(/(?<=^ {2}).+/gm) ?? [];
}

/** GHC's own folder, from the arguments that it shows: `["/usr/bin/ghc","-B/usr/lib/ghc","--interactive"]` */
export function parseLibraryFolder(reply: string): string | undefined {
  return /"-B([^"\\]+)"/.exec(reply)?.[1];
}

/**
 * module import search paths:
 *   .
 *   src
 */
export function parseSearchPath(reply: string): string[] {
  const [, listed = ''] = reply.split('module import search paths:');
  return listed.match(/(?<=^ {2}).+/gm) ?? [];
}

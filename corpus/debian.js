// Debian's libghc-NAME-doc has the source of each module as a page of HTML, already through the preprocessors.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { execa } from 'execa';
import { globby } from 'globby';

const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: '\u00a0' };

/** The compiled libraries are wanted for the sake of their dependencies, which the modules import. */
export async function installLibraries(libraries, root) {
  const { stdout } = await execa('dpkg-query', ['--show', '--showformat=${db:Status-Status} ${Package}\n']);
  const statuses = new Set(stdout.split('\n'));
  const missing = libraries
    .map((name) => `libghc-${name}-dev`)
    .filter((one) => !statuses.has(`installed ${one}`));
  if (missing.length === 0) return;
  await execa(process.execPath, ['scripts/setup.js', ...missing], { cwd: root, stdio: 'inherit' });
}

function character(entity, name) {
  if (name.startsWith('#')) return String.fromCodePoint(Number(name.replace('#', '0')));
  if (!Object.hasOwn(ENTITIES, name)) throw new Error(`A source page has the unknown entity ${entity}`);
  return ENTITIES[name];
}

function sourceIn(page) {
  // The annotations are the types that a browser shows under the pointer.
  return /<pre>(.*)<\/pre>/s
    .exec(page)?.[1]
    .replace(/<span class="annottext">.*?<\/span>/gs, '')
    .replace(/<[^>]*>/g, '')
    .replace(/&(#?\w+);/g, character)
    .replace(/\r\n?/g, '\n');
}

/** Writes a library's source tree into a folder, and returns the names of its modules. */
export async function downloadSources(library, folder) {
  const cwd = mkdtempSync(join(tmpdir(), 'addsig-corpus-'));
  try {
    await execa('apt-get', ['-qq', 'download', `libghc-${library}-doc`], { cwd });
    await execa('dpkg', ['--extract', readdirSync(cwd)[0], '.'], { cwd });
    const modules = new Set();
    for (const page of await globby('**/src/*.html', { cwd, absolute: true, followSymbolicLinks: false })) {
      const [module, source] = [basename(page, '.html'), sourceIn(readFileSync(page, 'utf8'))];
      if (source === undefined || module.startsWith('Paths_')) continue;
      const file = `${join(folder, ...module.split('.'))}.hs`;
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, source);
      modules.add(module);
    }
    return [...modules].sort();
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

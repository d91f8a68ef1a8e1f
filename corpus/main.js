// Measures addsig on real libraries. `npm run corpus -- --help` lists the options.
import { existsSync } from 'node:fs';
import { availableParallelism, homedir } from 'node:os';
import { join, resolve, sep } from 'node:path';
import { InvalidArgumentError, Option, program } from 'commander';
import pLimit from 'p-limit';
import which from 'which';
import { buildIfMissing } from './build.js';
import { installLibraries } from './debian.js';
import { scoreRemoved } from './removed.js';
import { printMisses, printRemark, printTable } from './report.js';
import { SETS } from './sets.js';
import { scoreSlips } from './slips.js';
import { scoreStale } from './stale.js';

const ROOT = resolve(import.meta.dirname, '..');
const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'addsig', 'corpus');
const SCORERS = { removed: scoreRemoved, stale: scoreStale, slips: scoreSlips };
/** After these outcomes a user is worse off than before, or misled. */
const FAILURES = ['broken', 'damaged', 'silent', 'harmed', 'failed'];

const fromCaller = (path) => resolve(process.env.INIT_CWD ?? '.', path);

function toRegExp(source) {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new InvalidArgumentError(error.message);
  }
}

const options = program
  .name('npm run corpus --')
  .description(
    'Downloads real libraries from Debian, removes their signatures, makes them stale or puts slips into bodies, ' +
      `and lets GHC judge what addsig does about it. Exits with 1 if a module ends up as one of: ${FAILURES.join(', ')}.`,
  )
  .addOption(new Option('--task <task>', 'do only this').choices(['build', ...Object.keys(SCORERS)]))
  .addOption(new Option('--set <set>', 'use only this set of libraries').choices(Object.keys(SETS)))
  .addOption(
    new Option('--package <names...>', 'use only these libraries').choices(Object.values(SETS).flat()),
  )
  .option(
    '--only <regex>',
    'score only the modules whose label matches, as in safe/half/Safe.Exact',
    toRegExp,
  )
  .option('--misses', "print each signature that differs from its author's")
  .option('--narrow', 'pass --narrow to addsig')
  .option('--folder <dir>', 'where the libraries are kept', fromCaller, CACHE)
  .option('--cli <path>', 'the build of addsig to measure', fromCaller, join(ROOT, 'dist/cli.js'))
  .parse()
  .opts();

const libraries = Object.entries(SETS)
  .flatMap(([set, names]) => names.map((name) => ({ set, name, folder: join(options.folder, name) })))
  .filter(({ set, name }) => (options.set ?? set) === set && (options.package?.includes(name) ?? true));
const tasks = Object.keys(SCORERS).filter((task) => (options.task ?? task) === task);

if (libraries.length === 0) program.error(`The set ${options.set} has none of those libraries.`);
if (tasks.length > 0 && !existsSync(options.cli)) program.error(`${options.cli} does not exist.`);
if ((options.folder + sep).startsWith(ROOT + sep)) {
  program.error("The libraries are other people's code, so --folder must be outside the repository.");
}
if (!which.sync('apt-get', { nothrow: true })) {
  program.error('The corpus needs Debian or one of its relatives.');
}

const limit = pLimit(availableParallelism());
const forEachLibrary = (work) => Promise.all(libraries.map((library) => limit(work, library)));

async function score(task, { set, folder }) {
  const command = [options.cli, ...(options.narrow ? ['--narrow'] : [])];
  const results = await SCORERS[task](folder, { only: options.only ?? /^/, command });
  for (const result of results) {
    printRemark(result);
    if (options.misses) printMisses(result);
  }
  return results.map((result) => ({ set, ...result }));
}

await installLibraries(
  libraries.map(({ name }) => name),
  ROOT,
);
await forEachLibrary(({ folder }) => buildIfMissing(folder));

const outcomes = [];
for (const task of tasks) {
  const results = (await forEachLibrary((library) => score(task, library))).flat();
  if (results.length > 0) printTable(task, results);
  outcomes.push(...results.map(({ outcome }) => outcome));
}
if (tasks.length > 0 && outcomes.length === 0) program.error('There was no module to score.');
if (outcomes.some((outcome) => FAILURES.includes(outcome))) process.exitCode = 1;

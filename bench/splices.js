// What a request costs in a module with many imports and splices among them, depending on what came before it.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { addsig, against, folderOf, loads, median, row, runScript } from './measure.js';
import { projectWithSplices } from './modules.js';

const WARM_RUNS = 7;
const RUNS = 3;

/** Finds the module's last function whose signature takes one line. `line` is the number of that line. */
function visitTo(cwd, file) {
  const lines = readFileSync(join(cwd, file), 'utf8').split('\n');
  const index = lines.findLastIndex((line, at) => {
    const name = /^([a-z]\w*) ::.*->/.exec(line)?.[1];
    return name && lines[at + 1].startsWith(`${name} `);
  });
  if (index < 0) throw new Error(`${file} has no function with a signature of one line`);
  return { file, line: index + 1, without: lines.toSpliced(index, 1).join('\n') };
}

function subjectOf({ root, module, others }) {
  if (!root) {
    return { cwd: folderOf(projectWithSplices(200)), file: 'Top.hs', otherFiles: ['Apart.hs', 'M100.hs'] };
  }
  const cwd = folderOf();
  cpSync(root, cwd, { recursive: true });
  return { cwd, file: relative(root, module), otherFiles: others.map((other) => relative(root, other)) };
}

/** The command that starts GHCi with the file's flags, and loads nothing. */
function replFor(cwd, file) {
  if (!readdirSync(cwd).some((name) => name.endsWith('.cabal'))) return ['ghci', '-v0', '-ignore-dot-ghci'];
  const options = ['-v0', '-O0', '--repl-no-load', `--builddir=${folderOf()}`];
  return ['cabal', 'repl', file, ...options, '--repl-options=-v0', '--repl-options=-ignore-dot-ghci'];
}

/** Takes the folder of a real project, a module in it and others to visit, or else generates them. */
export async function splices(given) {
  const { cwd, file, otherFiles } = subjectOf(given);
  const [{ without, ...here }, cache] = [visitTo(cwd, file), folderOf()];
  const visit = (visits) =>
    runScript('visits.lua', { cwd, file }, { VISITS: JSON.stringify(visits), XDG_CACHE_HOME: cache });

  const [load, ...reloads] = await loads(replFor(cwd, file), cwd, file, WARM_RUNS);
  const trips = otherFiles.flatMap((other) =>
    Array(RUNS).fill([{ file: other, line: visitTo(cwd, other).line }, here]),
  );
  const { times, megabytes } = await visit([...Array(1 + WARM_RUNS).fill(here), ...trips.flat()]);
  const [first] = times.splice(0, 1);
  const warm = median(times.splice(0, WARM_RUNS));
  row('the first `:AddSig` above splices, with an empty cache', against(first, load, 'GHCi'));
  row('… warm', against(warm, median(reloads), '`:reload`'));
  for (const other of otherFiles) {
    const returns = times.splice(0, 2 * RUNS).filter((_, index) => index % 2 === 1);
    row(`… back from ${other}`, against(median(returns), warm, 'a warm one'));
  }
  if (megabytes) row("… GHCi's peak memory in all those", `${megabytes.toFixed(0)} MB`);

  const [restarts, commandLines] = [[], []];
  for (let run = 0; run < RUNS; run++) restarts.push(await visit([here]));
  row(
    '… after restarting the editor',
    against(median(restarts.map((one) => one.times[0])), first, 'the first'),
  );
  if (megabytes) row("… GHCi's peak memory then", `${restarts[0].megabytes.toFixed(0)} MB`);
  writeFileSync(join(cwd, file), without);
  for (let run = 0; run < RUNS; run++) commandLines.push((await addsig(cwd, [file], cache)).ms);
  row('… on the command line', against(median(commandLines), first, 'the first'));
}

// Ways of timing GHC, GHCi, the editor and the command line.
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { execa } from 'execa';

export const ROOT = resolve(import.meta.dirname, '..');
export const NVIM = [
  '--clean',
  '--headless',
  '-n',
  '--cmd',
  `set runtimepath^=${ROOT.replace(/[ ,\\]/g, '\\$&')}`,
];
const CLI = join(ROOT, 'dist/cli.js');
const REPORT_USAGE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

const scratch = mkdtempSync(join(tmpdir(), 'addsig-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export const ms = (value) => `${value.toFixed(value < 10 ? 1 : 0)} ms`;
export const against = (value, floor, name) =>
  `${ms(value)}, ${(value / floor).toFixed(2)} × ${name} (${ms(floor)})`;
export const row = (work, result) => console.log(`| ${work} | ${result} |`);

export function folderOf(files = {}) {
  const folder = mkdtempSync(join(scratch, 'folder-'));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export function median(values) {
  return values.toSorted((left, right) => left - right)[values.length >> 1];
}

/** Runs the measurements by turns, so that a busy moment costs each alike, and gives the median of each figure. */
export async function medians(runs, measurements) {
  const samples = {};
  for (let run = 0; run < runs; run++) {
    for (const [name, measure] of Object.entries(measurements)) (samples[name] ??= []).push(await measure());
  }
  const summarize = (list) =>
    Object.fromEntries(Object.keys(list[0]).map((key) => [key, median(list.map((one) => one[key]))]));
  return Object.fromEntries(Object.entries(samples).map(([name, list]) => [name, summarize(list)]));
}

export async function ghc(cwd, files) {
  return { ms: (await execa('ghc', ['-fno-code', '-v0', '-w', ...files], { cwd })).durationMs };
}

/** The classic script: a new GHCi for one `:type`. */
export async function classic(cwd, file, name) {
  return {
    ms: (await execa('ghci', ['-v0', '-ignore-dot-ghci', '-w', file], { cwd, input: `:type ${name}\n` }))
      .durationMs,
  };
}

/** With no `cache` given, it starts with an empty one. `ownMs` and `megabytes` leave GHCi out. */
export async function addsig(cwd, args, cache = folderOf()) {
  const { durationMs, stderr, exitCode } = await execa(
    process.execPath,
    ['--import', REPORT_USAGE, CLI, ...args],
    {
      cwd,
      env: { XDG_CACHE_HOME: cache },
      reject: false,
      stdout: 'ignore',
    },
  );
  if (exitCode > 1 || !/signatures? /.test(stderr)) {
    throw new Error(`addsig ${args.join(' ')} did no work:\n${stderr}`);
  }
  const usage = JSON.parse(stderr.split('\n').at(-1));
  return {
    ms: durationMs,
    ownMs: (usage.userCPUTime + usage.systemCPUTime) / 1000,
    megabytes: usage.maxRSS / 1024,
  };
}

/** Runs one of the Lua scripts in Neovim, and returns its figures. */
export async function runScript(script, { cwd, file }, settings) {
  const env = { FIGURES: join(folderOf(), 'figures'), XDG_CACHE_HOME: folderOf(), ...settings };
  await execa('nvim', [...NVIM, file, '-c', `luafile ${join(ROOT, 'bench', script)}`, '-c', 'cquit'], {
    cwd,
    env,
    stdin: 'ignore',
  });
  return JSON.parse(readFileSync(env.FIGURES, 'utf8'));
}

/** The floor for a warm request: `:reload` of a rewritten copy, with no warnings and no code. */
export async function reloads(cwd, file, runs) {
  return (await loads(['ghci', '-v0', '-ignore-dot-ghci'], cwd, file, runs)).slice(1);
}

/** Times the start of a GHCi together with its load of a copy of the file, and then each `:reload`. */
export async function loads([program, ...args], cwd, file, runs) {
  const [source, copy] = [readFileSync(join(cwd, file), 'utf8'), join(folderOf(), 'Copy.hs')];
  const ghci = execa(program, args, { cwd });
  const lines = createInterface({ input: ghci.stdout });
  const times = [];
  for (let run = 0; run <= runs; run++) {
    writeFileSync(copy, `${source}\n-- ${run}\n`);
    const start = performance.now();
    const command = run === 0 ? `:set -fno-code -w\n:load ${JSON.stringify(copy)}` : ':reload';
    ghci.stdin.write(`${command}\n:show prog\n`);
    await once(lines, 'line');
    times.push(performance.now() - start);
  }
  ghci.stdin.end();
  const { stderr } = await ghci;
  if (stderr.includes('error')) throw new Error(`${file} does not load:\n${stderr}`);
  return times;
}

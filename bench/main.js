// usage: npm run bench [-- [--only PART] [--module FILE] [--package FOLDER] [--other FILE]...]
// FILE is a module with unsigned bindings, in its source tree. FOLDER is a source tree that plain GHC can compile.
// For the part `splices`, FOLDER may be a cabal package. It holds the module, and the other files that the editor visits.
import { cpSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { execa } from 'execa';
import { globby } from 'globby';
import {
  addsig,
  against,
  classic,
  folderOf,
  ghc,
  median,
  medians,
  ms,
  NVIM,
  reloads,
  ROOT,
  row,
  runScript,
} from './measure.js';
import { module, packageOf, program, signedModule, withRejection } from './modules.js';
import { splices } from './splices.js';

const ROUNDS = 3;
const RUNS = 15;
const { values: given } = parseArgs({
  options: {
    only: { type: 'string' },
    module: { type: 'string' },
    package: { type: 'string' },
    other: { type: 'string', multiple: true, default: [] },
  },
});

const fromCaller = (path) => resolve(process.env.INIT_CWD ?? '.', path);

/** A copy of the source tree, since the editor saves. */
function subject() {
  if (!given.module) return { cwd: folderOf({ 'M.hs': module('M', 60) }), file: 'M.hs' };
  const path = fromCaller(given.module);
  const name = /^module\s+([\w.]+)/m.exec(readFileSync(path, 'utf8'))?.[1] ?? 'Main';
  const root = resolve(path, ...name.split('.').map(() => '..'));
  const cwd = folderOf();
  cpSync(root, cwd, { recursive: true });
  return { cwd, file: relative(root, path) };
}

function inEditor(subject, line, runs, requests = 0) {
  return runScript('editor.lua', subject, { LINE: line, RUNS: runs, REQUESTS: requests });
}

async function scaling(work, [small, large], files, args) {
  const measure = (size) => {
    const cwd = folderOf(files(size));
    return medians(3, { floor: () => ghc(cwd, Object.keys(files(size))), ours: () => addsig(cwd, args) });
  };
  const [tenth, { floor, ours }] = [await measure(small), await measure(large)];
  row(work, against(ours.ms, floor.ms, 'GHC'));
  const own = ({ ownMs, megabytes }) => `${ms(ownMs)} and ${megabytes.toFixed(0)} MB`;
  row('… its own processor time and memory', `${own(ours)}; at a tenth of the size, ${own(tenth.ours)}`);
}

/** A warm `:AddSig` on the one binding, halfway down, that has no signature. */
async function amongSigned(work, lines, runs, hasSplice) {
  const middle = lines / 20;
  const text = signedModule('M', lines, (index) => index === middle, { hasSplice });
  const [cwd, file] = [folderOf({ 'M.hs': text }), 'M.hs'];
  const line = text.split('\n').findIndex((one) => one.startsWith(`s${middle} `)) + 1;
  const floor = median(await reloads(cwd, file, runs));
  const { warm } = await inEditor({ cwd, file }, line, runs);
  row(`warm \`:AddSig\`, ${work}`, against(median(warm), floor, '`:reload`'));
}

/** A command on each of some lines, twice over. The first line only warms GHCi up. */
async function onLines(work, { cwd, file }, command, lines, floor) {
  const { first, again } = await runScript(
    'large.lua',
    { cwd, file },
    { COMMAND: command, LINES: JSON.stringify(lines) },
  );
  row(work, `${against(median(first), floor, '`:reload`')}; at most ${ms(Math.max(...first))}`);
  row(
    '… after another edit of the same binding',
    `${against(median(again), floor, '`:reload`')}; at most ${ms(Math.max(...again))}`,
  );
}

/** The lines of eight unsigned functions, spread evenly over a module. */
function unsignedLines({ cwd, file }) {
  const text = readFileSync(join(cwd, file), 'utf8');
  const lines = text.split('\n').flatMap((line, index) => {
    const name = /^(?!prop_|data |type |newtype )([a-z]\w*) .*=/.exec(line)?.[1];
    return name && !text.includes(`\n${name} ::`) ? index + 1 : [];
  });
  return Array.from({ length: 8 }, (_, index) => lines[Math.floor(((index + 0.5) * lines.length) / 8)]);
}

async function wholePackage(cwd, detail = '') {
  const files = await globby('**/*.hs', { cwd });
  const { floor, ours } = await medians(5, {
    floor: () => ghc(cwd, files),
    ours: () => addsig(cwd, ['--diff', '.']),
  });
  row(`\`addsig --diff .\` over ${files.length} modules${detail}`, against(ours.ms, floor.ms, 'GHC'));
}

const unsigned = (bindings) => (name, imports) => module(name, bindings, imports);

const PARTS = {
  async editor() {
    const { cwd, file } = subject();
    const { stdout } = await execa(process.execPath, [join(ROOT, 'dist/cli.js'), '--json', file], {
      cwd,
      reject: false,
      env: { XDG_CACHE_HOME: folderOf() },
    });
    const { name, line } = JSON.parse(stdout).files[0].signatures[0];
    const [floors, warm] = [[], []];
    let figures;
    for (let round = 1; round <= ROUNDS; round++) {
      floors.push(...(await reloads(cwd, file, RUNS)));
      figures = await inEditor(subject(), line, RUNS, round === ROUNDS ? 500 : 0);
      warm.push(...figures.warm);
    }
    const { baseline } = await medians(5, { baseline: () => classic(cwd, file, name) });
    row('warm `:AddSig` after an edit', against(median(warm), median(floors), '`:reload`'));
    row(
      '… against the classic script',
      `${(baseline.ms / median(warm)).toFixed(1)} × faster (${ms(baseline.ms)})`,
    );
    row('`:AddSig` on a previewed binding', against(median(figures.previewed), median(floors), '`:reload`'));
    row('a save with nothing missing', `${ms(median(figures.save))} added`);
    const peak = (key) => Math.max(...figures.memory.map((sample) => sample[key])).toFixed(0);
    row('500 requests in one editor', `at most ${peak('node')} MB for Node and ${peak('ghci')} MB for GHCi`);
  },

  async signed() {
    await amongSigned('500 lines, the rest signed', 500, RUNS, false);
    await amongSigned('5,000 signed lines', 5000, 5, false);
    await amongSigned('5,000 signed lines and a splice', 5000, 5, true);
  },

  async large() {
    const generated = () => ({
      cwd: folderOf({ 'M.hs': signedModule('M', 5000, () => true, { hasSplice: true }) }),
      file: 'M.hs',
    });
    const large = given.module ? subject() : generated();
    const floor = median(await reloads(large.cwd, large.file, 3));
    await onLines('warm `:AddSig` in a large unsigned module', large, 'AddSig', unsignedLines(large), floor);
  },

  async commands() {
    const text = signedModule('M', 5000, (index) => index === 250);
    const lineOf = (start) => text.split('\n').findIndex((one) => one.startsWith(start)) + 1;
    const subjectOf = (source) => ({ cwd: folderOf({ 'M.hs': source }), file: 'M.hs' });
    const floor = median(await reloads(subjectOf(text).cwd, 'M.hs', 3));
    for (const [work, command] of [
      ['`:AddSigsAll`, one missing in 5,000 lines', 'AddSigsAll'],
      ['a save there, with `on_save`', "let g:addsig = {'on_save': v:true} | silent write"],
    ]) {
      await onLines(work, subjectOf(text), command, Array(4).fill(lineOf('s250 ')), floor);
    }
    // The binding has gained an argument, which its caller passes already.
    const stale = text.replace('s100 :: Int -> ', 's100 :: ');
    await onLines(
      '`:AddSigUpdate` there',
      subjectOf(stale),
      'AddSigUpdate',
      Array(4).fill(lineOf('s100 depth')),
      floor,
    );
  },

  splices: () =>
    splices(
      given.package && given.module
        ? {
            root: fromCaller(given.package),
            module: fromCaller(given.module),
            others: given.other.map(fromCaller),
          }
        : {},
    ),

  async growth() {
    const nested = Array.from({ length: 20 }, (_, n) => `type S${n + 1} = (S${n}, S${n})\n`).join('');
    const modules = {
      'a function of 5,000 clauses': Array.from({ length: 5000 }, (_, n) => `f ${n} = "${n}"\n`).join(''),
      'synonyms nested 20 deep': `type S0 = Int\n${nested}deep :: S20\ndeep = undefined\nsame = deep\n`,
    };
    for (const [work, body] of Object.entries(modules)) {
      const cwd = folderOf({ 'M.hs': `module M where\n${body}` });
      const { floor, ours } = await medians(3, {
        floor: () => ghc(cwd, ['M.hs']),
        ours: () => addsig(cwd, ['M.hs']),
      });
      row(work, `${against(ours.ms, floor.ms, 'GHC')}; Node ${ours.megabytes.toFixed(0)} MB`);
    }
  },

  async startup() {
    const { plugin } = await medians(RUNS, {
      async plugin() {
        const log = join(folderOf(), 'log');
        await execa('nvim', [...NVIM, '--startuptime', log, '-c', 'quit'], { stdin: 'ignore' });
        return { ms: Number(/^\S+\s+(\S+).*plugin.addsig\.vim/m.exec(readFileSync(log, 'utf8'))[1]) };
      },
    });
    row('editor start-up', `${plugin.ms.toFixed(2)} ms added`);
  },

  async cold() {
    const [{ cwd, file }, cache] = [subject(), folderOf()];
    const { floor, first, later } = await medians(9, {
      floor: () => ghc(cwd, [file]),
      first: () => addsig(cwd, [file]),
      later: () => addsig(cwd, [file], cache),
    });
    row('cold `addsig FILE`, empty cache', against(first.ms, floor.ms, 'GHC'));
    row('cold `addsig FILE`, later runs', against(later.ms, floor.ms, 'GHC'));
  },

  package: () =>
    wholePackage(given.package ? fromCaller(given.package) : folderOf(packageOf(20, unsigned(60)))),

  gaps() {
    const moduleOf = (name, imports) => signedModule(name, 500, (index) => index % 10 === 5, { imports });
    return wholePackage(folderOf(packageOf(20, moduleOf)), ', one signature in ten missing');
  },

  bindings: () => scaling('5,000 bindings', [500, 5000], (size) => ({ 'M.hs': module('M', size) }), ['M.hs']),

  modules: () => scaling('200 modules', [20, 200], (size) => packageOf(size, unsigned(10)), ['--diff', '.']),

  async narrowing() {
    const cwd = folderOf({ 'Main.hs': program(200) });
    const times = await medians(5, {
      plain: () => addsig(cwd, ['Main.hs']),
      narrowed: () => addsig(cwd, ['--narrow', 'Main.hs']),
    });
    row('`--narrow` on 200 functions', against(times.narrowed.ms, times.plain.ms, 'a plain run'));
  },

  async rejection() {
    const [clean, rejected] = [false, true].map((one) => folderOf(withRejection(500, one)));
    const times = await medians(3, {
      clean: () => addsig(clean, ['M.hs']),
      rejected: () => addsig(rejected, ['M.hs']),
    });
    row('one rejected signature among 500', against(times.rejected.ms, times.clean.ms, 'none rejected'));
  },
};

if (given.only && !(given.only in PARTS)) {
  throw new Error(`--only takes one of ${Object.keys(PARTS).join(', ')}`);
}
const version = (await execa('ghc', ['--numeric-version'])).stdout;
console.log(
  `${cpus().length} × ${cpus()[0].model}, GHC ${version}, Node ${process.version}\n\n| work | result |\n| --- | --- |`,
);
for (const [name, part] of Object.entries(PARTS)) if ((given.only ?? name) === name) await part();

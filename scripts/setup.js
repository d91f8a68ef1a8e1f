// Installs what a command needs and builds the plugin. It runs before `npm ci`, so it imports only Node itself.
// usage: node scripts/setup.js TOOL...
// A TOOL can also be one of Debian's Haskell libraries, as libghc-NAME-dev, which the caller has found to be missing.
import { existsSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { giveUp, run } from './run.js';

const GHCUP = 'see https://www.haskell.org/ghcup/, then: ghcup install';
const TOOLS = {
  ghci: { debian: 'ghc', darwin: 'brew install ghc', other: `${GHCUP} ghc --set` },
  cabal: { debian: 'cabal-install', darwin: 'brew install cabal-install', other: `${GHCUP} cabal` },
  stack: { debian: 'haskell-stack', darwin: 'brew install haskell-stack', other: `${GHCUP} stack` },
  nvim: { debian: 'neovim', darwin: 'brew install neovim', win32: 'winget install Neovim.Neovim' },
  vim: { debian: 'vim', darwin: 'brew install vim', win32: 'winget install vim.vim' },
  luacheck: { debian: 'lua-check', darwin: 'brew install luacheck', other: 'luarocks install luacheck' },
  git: { debian: 'git', darwin: 'brew install git', win32: 'winget install Git.Git' },
  tmux: { debian: 'tmux', darwin: 'brew install tmux' },
  patch: { debian: 'patch' },
  make: { debian: 'make', darwin: 'xcode-select --install' },
  'g++': { debian: 'g++', darwin: 'xcode-select --install' },
  ps: { debian: 'procps' },
  script: { debian: 'bsdutils' },
};
const MANAGERS = { dnf: 'sudo dnf install', pacman: 'sudo pacman -S', zypper: 'sudo zypper install' };

const debianPackageOf = (tool) => (tool.startsWith('libghc-') ? tool : TOOLS[tool].debian);

function isInstalled(program) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.some((folder) =>
    ['', '.exe', '.cmd'].some((suffix) => existsSync(join(folder, program + suffix))),
  );
}

async function isAgreed(question) {
  if (!process.stdin.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`${question} [y/N] `);
  terminal.close();
  return /^y/i.test(answer);
}

function adviceFor(tool) {
  const manager = Object.keys(MANAGERS).find(isInstalled);
  const generic = manager ? `${MANAGERS[manager]} ${TOOLS[tool].debian}` : `install ${tool}`;
  return TOOLS[tool][process.platform] ?? TOOLS[tool].other ?? generic;
}

async function installTools(missing) {
  const heading = `Missing: ${missing.join(', ')}.`;
  if (!isInstalled('apt-get')) giveUp([`${heading} Run:`, ...missing.map(adviceFor)].join('\n  '));
  const install = ['apt-get', 'install', '-y', '--no-install-recommends', ...missing.map(debianPackageOf)];
  const sudo = process.getuid() === 0 ? [] : ['sudo'];
  const commands = `sudo apt-get update && sudo ${install.join(' ')}`;
  if (sudo.length > 0 && !(await isAgreed(`${heading} Run "${commands}"?`))) {
    giveUp(`${heading} Run:\n  ${commands}`);
  }
  run(...sudo, 'apt-get', 'update');
  run(...sudo, ...install);
}

const missing = process.argv.slice(2).filter((tool) => !isInstalled(tool));
if (missing.length > 0) await installTools(missing);

const installedAt = statSync('node_modules/.package-lock.json', { throwIfNoEntry: false })?.mtimeMs ?? 0;
// `npm run plugin` leaves the development tools out.
const isComplete = existsSync('node_modules/vitest') && installedAt >= statSync('package-lock.json').mtimeMs;
// `npm ci` ends by building.
if (!isComplete) run('npm', 'ci', '--include=dev');
else await import('./build.js');

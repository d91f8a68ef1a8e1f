// Opens a copy of the example in Neovim with only this plugin loaded. With no terminal, signs it and prints it.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folder = mkdtempSync(join(tmpdir(), 'addsig-example-'));
const file = join(folder, 'Tally.hs');
copyFileSync('examples/Tally.hs', file);

const isInteractive = process.stdin.isTTY && process.stdout.isTTY;
const commands = isInteractive
  ? [
      '-c',
      'call timer_start(0, {-> execute("echo \'Try :AddSig, :AddSigsAll or :AddSigPreview. Leave with :q!\'", "")})',
      '+12',
    ]
  : [
      '--headless',
      '-c',
      'AddSigsAll',
      '-c',
      'call addsig#wait(120)',
      '-c',
      'if &modified | wq | else | cquit | endif',
    ];
const { status } = spawnSync(
  'nvim',
  ['--clean', '-n', '--cmd', 'lua vim.opt.rtp:prepend(vim.fn.getcwd())', ...commands, file],
  {
    stdio: [isInteractive ? 'inherit' : 'ignore', 'inherit', 'inherit'],
  },
);
if (!isInteractive) {
  console.error('\n');
  process.stdout.write(readFileSync(file));
}
rmSync(folder, { recursive: true });
process.exitCode = status ?? 1;

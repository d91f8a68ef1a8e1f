// Records docs/demo.svg: drives a real Neovim under tmux and turns its screens into an animation.
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { execaSync } from 'execa';

const [COLUMNS, ROWS, CELL_WIDTH, CELL_HEIGHT, PADDING, SECONDS] = [78, 28, 8.4, 18, 12, 2.5];
const STEPS = [
  { keys: '', until: 'newTally = ' },
  { keys: ':AddSigPreview', until: 'main :: IO' },
  { keys: ':16AddSigNarrow', until: /(?=[^]*percent :: Int ->)[^]*main :: IO/ },
  { keys: ':AddSigsAll', until: '3 signatures and 1 import added' },
];

const folder = mkdtempSync(join(tmpdir(), 'addsig-demo-'));
const tmux = (...args) =>
  execaSync('tmux', ['-u', '-f', '/dev/null', '-S', join(folder, 'socket'), ...args]).stdout;

async function screenShowing(pattern) {
  for (let attempt = 0; attempt < 300; attempt++) {
    if (tmux('capture-pane', '-p').match(pattern)) return tmux('capture-pane', '-p', '-e').split('\n');
    await setTimeout(100);
  }
  throw new Error(`the screen never showed ${pattern}`);
}

/** Syntax colours are off, so whatever has a colour is a preview or a filler line. */
function frame(rows, caption, index) {
  const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  let isDim = false;
  const lines = rows.map((row, number) => {
    const [plain, ...styled] = row.split('\x1B[');
    let text = plain;
    for (const piece of styled) {
      const [, codes, rest] = /^([\d;]*)m(.*)/.exec(piece);
      if (text.trim() === '') isDim = !/^(0|39|49)?$/.test(codes) || (isDim && codes === '49');
      text += rest;
    }
    const fill = isDim ? '#7f8aa3' : '#e6e6e6';
    isDim &&= !styled.some((piece) => /^(0|39)?m/.test(piece));
    return `<text x="${PADDING}" y="${PADDING + (number + 2) * CELL_HEIGHT}" fill="${fill}">${escape(text)}</text>`;
  });
  const title = `<text x="${PADDING}" y="${PADDING + 8}" fill="#f0c674">${escape(caption)}</text>`;
  const values = STEPS.map((_, step) => Number(step === index)).join(';');
  const animation = `<animate attributeName="opacity" values="${values}" dur="${STEPS.length * SECONDS}s" calcMode="discrete" repeatCount="indefinite"/>`;
  return `<g opacity="${Number(index === STEPS.length - 1)}">${animation}${title}${lines.join('')}</g>`;
}

copyFileSync('examples/Tally.hs', join(folder, 'Tally.hs'));
const nvim = [
  'nvim',
  '--clean',
  '-n',
  '--cmd',
  `set rtp^=${process.cwd()}`,
  '-c',
  'syntax off | set laststatus=0 noruler',
  'Tally.hs',
];
tmux('new-session', '-d', '-x', `${COLUMNS}`, '-y', `${ROWS}`, '-c', folder, ...nvim);
try {
  const frames = [];
  for (const [index, { keys, until }] of STEPS.entries()) {
    if (keys !== '') tmux('send-keys', keys, 'Enter');
    frames.push(frame(await screenShowing(until), keys || 'nvim Tally.hs', index));
  }
  const [width, height] = [
    Math.round(COLUMNS * CELL_WIDTH + 2 * PADDING),
    (ROWS + 1) * CELL_HEIGHT + 2 * PADDING,
  ];
  const style = 'font: 14px ui-monospace, monospace; white-space: pre';
  writeFileSync(
    'docs/demo.svg',
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" style="${style}" xml:space="preserve">` +
      `<rect width="100%" height="100%" rx="8" fill="#1d2130"/>\n${frames.join('\n')}\n</svg>\n`,
  );
} finally {
  tmux('kill-server');
  rmSync(folder, { recursive: true });
}

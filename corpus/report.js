import { REMOVED_FORMS } from './build.js';
import { SLIP_FORMS } from './slips.js';
import { STALE_FORMS } from './stale-forms.js';

const REMARK_LINES = 4;

const sum = (results, figure) => results.reduce((total, result) => total + (result[figure] ?? 0), 0);
const counting = (outcome) => (results) => results.filter((result) => result.outcome === outcome).length;
const share = (part, whole) =>
  `${part.toLocaleString('en')} of ${whole.toLocaleString('en')} (${((100 * part) / (whole || 1)).toFixed(1)}%)`;
const ofWanted = (figure) => (results) => share(sum(results, figure), sum(results, 'wanted'));

const TABLES = {
  removed: {
    title: 'Removed signatures',
    forms: REMOVED_FORMS,
    columns: {
      Modules: (results) => results.length,
      'Signatures added': ofWanted('added'),
      'As the author wrote': ofWanted('asAuthor'),
      Partial: counting('partial'),
      Broken: counting('broken'),
      Damaged: counting('damaged'),
      'Internal imports': (results) => sum(results, 'internal'),
    },
  },
  stale: {
    title: 'Stale signatures',
    forms: STALE_FORMS,
    columns: {
      'Modules updated': (results) => share(counting('updated')(results), results.length),
      'As the author wrote': ofWanted('asAuthor'),
      Left: counting('left'),
      Silent: counting('silent'),
      Harmed: counting('harmed'),
    },
  },
  slips: {
    title: 'Slips in a body',
    forms: SLIP_FORMS,
    columns: {
      'No signature changed': ofWanted('shown'),
      'The same with --safe': ofWanted('shownIfSafe'),
      Failed: counting('failed'),
    },
  },
};

/** Prints a table in Markdown, with a row for each form of each set, and their totals. */
export function printTable(task, results) {
  const { title, forms, columns } = TABLES[task];
  const sets = [...new Set(results.map(({ set }) => set))];
  const rows = [['Set', 'Form', ...Object.keys(columns)]];
  const addRow = (set, form) => {
    const chosen = results.filter(
      (one) => ['all', one.set].includes(set) && ['all', one.form].includes(form),
    );
    if (chosen.length > 0) rows.push([set, form, ...Object.values(columns).map((cell) => `${cell(chosen)}`)]);
  };
  for (const set of sets) for (const form of [...forms, 'all']) addRow(set, form);
  if (sets.length > 1) addRow('all', 'all');

  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows
    .toSpliced(
      1,
      0,
      widths.map((width) => '-'.repeat(width)),
    )
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`);
  console.log(`\n${title}\n\n${lines.join('\n')}\n`);
}

export function printRemark({ label, outcome, remark }) {
  if (!remark) return;
  console.log([`${outcome}  ${label}`, ...remark.split('\n').slice(0, REMARK_LINES)].join('\n    '));
}

export function printMisses({ label, misses = [] }) {
  for (const { name, author, actual } of misses) {
    console.log(`differs  ${label} ${name}\n    author  ${author}\n    addsig  ${actual}`);
  }
}

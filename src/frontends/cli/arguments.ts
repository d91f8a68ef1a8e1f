import { availableParallelism } from 'node:os';
import { Command, InvalidArgumentError, Option } from 'commander';
import { version } from '../../../package.json';
import { AddsigError } from '../../errors';
import { type Options, OPTIONS, type OptionSpec, readOptions } from '../../options';
import type { Selection } from '../../request';
import { bareName } from '../../syntax/names';

interface Switches {
  write?: boolean;
  backup?: boolean;
  check?: boolean;
  diff?: boolean;
  json?: boolean;
  lsp?: boolean;
  update?: boolean;
}

export interface Invocation extends Switches {
  paths: string[];
  /** The path that standard input stands for, if it is the input. */
  stdinPath?: string;
  selection: Selection;
  options: Options;
}

interface Flags extends Switches {
  stdinFilename?: string;
  jobs?: number;
  line?: number;
  name?: string[];
}

const EXAMPLES = `
Examples:
  addsig Foo.hs                        print Foo.hs with its signatures
  addsig --write src test              sign a whole code base in place
  addsig --check .                     list what is missing, for CI
  addsig --diff . | git apply          review, then apply
  addsig --name parse --local Foo.hs   one function and its where bindings
  addsig --write --narrow Main.hs      write the types that its uses agree on
  addsig --stdin-filename src/Foo.hs   filter standard input

Exit status:
  0  done
  1  --check found missing or stale signatures, some were skipped, or --update left errors
  2  an error`;

/** Reads the command line. For `--help`, `--version` and bad flags, it prints a message and throws a `CommanderError`. */
export function parseArguments(args: string[]): Invocation {
  const program = new Command('addsig')
    .description('Writes the missing type signatures of Haskell modules. GHC verifies every one.')
    .argument('[paths...]', 'files, or folders to search for .hs and .lhs files')
    .addOption(new Option('-i, --write', 'edit the files in place').conflicts(['check', 'stdinFilename']))
    .option('--backup', 'with --write, keep each original as FILE.bak')
    .option('--check', 'list the missing signatures, or with --update the stale ones too, and write nothing')
    .addOption(new Option('--diff', 'print a unified diff').conflicts('json'))
    .option('--json', 'print a report as JSON')
    .option('--stdin-filename <path>', 'read standard input as if it were this file')
    .addOption(
      new Option('--line <n>', 'sign only the declaration on this line')
        .argParser(positive)
        .conflicts('name'),
    )
    .option('--name <name>', 'sign only this declaration; may be repeated', (name, names: string[] = []) => [
      ...names,
      bareName(name),
    ])
    .option('--update', "also update stale signatures and their callers', and fill _ wildcards")
    .option('-j, --jobs <n>', 'components to work on at once (default: one a core, 4 at most)', positive)
    .option('--lsp', 'run as a language server on standard input and output')
    .addOption(new Option('--stdio', 'what some clients add to --lsp').hideHelp())
    // The language server's library reads this one from the arguments itself.
    .addOption(new Option('--clientProcessId <pid>', 'exit when that process ends').hideHelp());
  const attributes = addOptionFlags(program);
  program
    .version(version)
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('(see addsig --help)')
    .exitOverride();
  if (args.length === 0) program.help({ error: true });
  program.parse(args, { from: 'user' });

  const flags = program.opts<Flags>();
  const jobs = flags.jobs ?? Math.min(availableParallelism(), 4);
  const given = [...attributes].filter(([, attribute]) => program.getOptionValue(attribute) !== undefined);
  const values = Object.fromEntries(
    given.map(([name, attribute]) => [name, program.getOptionValue(attribute) as unknown]),
  );
  const { write, backup, lsp, stdinFilename: stdinPath } = flags;
  const paths = program.args.filter((path) => stdinPath === undefined || path !== '-');

  if (backup && !write) refuse('--backup goes with --write');
  if (stdinPath !== undefined && paths.length > 0) refuse('--stdin-filename takes the place of all paths');
  if (stdinPath === undefined && paths.includes('-')) {
    refuse('to read standard input, give --stdin-filename PATH');
  }
  if (stdinPath === undefined && paths.length === 0 && !lsp) {
    refuse('give a file or a folder; see addsig --help');
  }
  const options = readOptions({ ...values, ...(!lsp && { max_sessions: jobs }) });
  return { ...flags, paths, stdinPath, selection: selectionOf(flags), options };
}

/** Adds a flag for each option in `OPTIONS`. Returns commander's attribute name for each option name. */
function addOptionFlags(program: Command): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const [name, spec] of Object.entries<OptionSpec>(OPTIONS)) {
    if (spec.editorOnly) continue;
    const flag = name.replaceAll('_', '-');
    let option: Option;
    if (typeof spec.default === 'number') {
      const parse = (text: string): number | string => (Number.isNaN(Number(text)) ? text : Number(text));
      option = new Option(`--${flag} <n>`, `${spec.help} (default: ${spec.default})`).argParser(parse);
    } else if (typeof spec.default === 'string') {
      option = new Option(`--${flag} <path>`, spec.help);
    } else if (typeof spec.default !== 'boolean') {
      const join = (text: string, earlier: string | undefined): string => `${earlier ?? ''} ${text}`;
      option = new Option(`--${flag} <words>`, spec.help).argParser(join);
    } else if (spec.default) {
      program.addOption(new Option(`--${flag}`).hideHelp());
      option = new Option(`--no-${flag}`, `do not ${spec.help}`);
    } else {
      option = new Option(`--${flag}`, spec.help);
    }
    program.addOption(option);
    attributes.set(name, option.attributeName());
  }
  return attributes;
}

function selectionOf({ line, name }: Flags): Selection {
  if (line !== undefined) return { kind: 'lines', first: line, last: line };
  return name ? { kind: 'names', names: name } : { kind: 'all' };
}

function positive(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1 up.');
  return Number(text);
}

export function refuse(message: string): never {
  throw new AddsigError('bad-option', message);
}

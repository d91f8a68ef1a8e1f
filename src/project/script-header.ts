import { parseArgsStringToArgv } from 'string-argv';

export interface CabalHeader {
  tool: 'cabal';
  /** The contents of the `{- cabal:` block. `project` has those of the `{- project:` block. */
  executable: string;
  project: string;
}

export interface StackHeader {
  tool: 'stack';
  command: 'script' | 'runghc';
  /** stack's own options, without the command. */
  options: string[];
  /** What follows `--`: under `runghc` these are GHC's flags, and under `script` the program's arguments. */
  rest: string[];
}

const STACK_COMMAND = /^(script|runghc|runhaskell)$/;

/** The comment by which a single file tells cabal or stack how to run it. */
export function readScriptHeader(text: string): CabalHeader | StackHeader | undefined {
  const executable = cabalBlock(text, 'cabal');
  if (executable === undefined) return stackHeader(text);
  return { tool: 'cabal', executable, project: cabalBlock(text, 'project') ?? '' };
}

/**
 * cabal takes the first such block anywhere in the file. Its opening and closing lines must hold nothing
 * else.
 */
function cabalBlock(text: string, name: string): string | undefined {
  const start = new RegExp(String.raw`^\{- ${name}:[ \t\r]*\n`, 'm').exec(text);
  if (!start) return undefined;
  const rest = text.slice(start.index + start[0].length);
  const end = rest.search(/^-\}[ \t]*$/m);
  return end < 0 ? undefined : rest.slice(0, end).replaceAll('\r', '');
}

/** stack reads the first comment, which must come right after the shebang, if there is one. */
function stackHeader(text: string): StackHeader | undefined {
  const [, shebang = '', line, block] =
    /^(#!.*\r?\n)?(?:>[ \t]+)?(?:--[ \t]*stack\b(.*)|\{-\s*(?:>\s+)?stack(?=\s|-\})([^]*?)-\})?/.exec(text) ??
    [];
  const inShebang = /\bstack(\s.*|$)/m.exec(shebang)?.[1];
  const words = parseArgsStringToArgv([inShebang, line, block?.replace(/^>/gm, '')].join(' ')).map(
    unquoteValue,
  );
  const separator = words.includes('--') ? words.indexOf('--') : words.length;
  const options = words.slice(0, separator);
  const command = options.findIndex(
    (word, index) => STACK_COMMAND.test(word) && options[index - 1] !== '--package',
  );
  // An ordinary comment may begin with the word "stack" too.
  const isProse =
    inShebang === undefined && !options.some((word) => word.startsWith('--')) && options.length > 1;
  if (command < 0 || isProse) return undefined;
  return {
    tool: 'stack',
    command: options[command] === 'script' ? 'script' : 'runghc',
    options: options.toSpliced(command, 1),
    rest: words.slice(separator + 1),
  };
}

function unquoteValue(word: string): string {
  return word.replace(/^(--[\w-]+=)(["'])(.*)\2$/, '$1$3');
}

import { wordsIn } from '../../lexical';
import { type MessageContent, readContent } from './content';
import { withUnicodeQuotes } from './quotes';

export interface Diagnostic {
  severity: 'error' | 'warning';
  /** Missing for `<no location info>` and `<command line>`. The column is GHC's: code points and tab stops. */
  place?: { file: string; line: number; column: number };
  /** The warning's name, such as `unused-imports`. */
  flag?: string;
  /** Whether it is an error that `-fdefer-type-errors` turned into a warning. */
  deferred: boolean;
  message: string;
  content: MessageContent;
}

const DEFERRED = ['deferred-type-errors', 'typed-holes', 'deferred-out-of-scope-variables'];

/**
 * M.hs:7:1-4: warning: [GHC-38417] [-Wmissing-signatures] Top-level binding with no type signature: x :: Bool
 * M.hs:(3,1)-(4,9): error:
 * <no location info>: error:
 */
const HEADER =
  /^(?:<[a-z ]+>|(?<file>\S.*?):(?:(?<line>\d+):(?<column>\d+)(?:-\d+)?|\((?<firstLine>\d+),(?<firstColumn>\d+)\)-\(\d+,\d+\))): (?:fatal )?(?<severity>error|warning):(?<tags>(?: \[(?:GHC-|-[Wf])[^\]]*\])*)(?<rest>.*)$/;

interface ParsedOutput {
  diagnostics: Diagnostic[];
  /** The lines that belong to no diagnostic. */
  stray: string[];
}

/** Parses GHC's plain-text messages, whose format is more stable across versions than its JSON output. */
export function parseDiagnostics(text: string): ParsedOutput {
  const entries: { header: Partial<Record<string, string>>; body: string[] }[] = [];
  const stray: string[] = [];
  let body: string[] | undefined;
  for (const line of text.split('\n')) {
    const header = HEADER.exec(line)?.groups;
    if (header) {
      body = [header.rest ?? ''];
      entries.push({ header, body });
    } else if (body && /^\s/.test(line)) {
      body.push(line.replace(/^ {1,4}/, ''));
    } else if (line !== '' && body?.join('').trim() === '') {
      // "Module imports form a cycle" and the like start in the first column.
      body.push(line);
    } else if (line !== '') {
      body = undefined;
      stray.push(line);
    }
  }
  const diagnostics = entries.flatMap(({ header, body: lines }) => {
    const message = withUnicodeQuotes(lines.join('\n').trim());
    return message === '' ? [] : toDiagnostic(header, message);
  });
  return { diagnostics, stray };
}

function toDiagnostic(header: Partial<Record<string, string>>, message: string): Diagnostic {
  const { file, severity, tags = '' } = header;
  const [line, column] = [
    Number(header.line ?? header.firstLine),
    Number(header.column ?? header.firstColumn),
  ];
  const flag = /-W([\w-]+)/.exec(tags)?.[1];
  const deferred = flag !== undefined && DEFERRED.includes(flag);
  return {
    severity: severity === 'error' || deferred ? 'error' : 'warning',
    ...(file !== undefined && { place: { file, line, column } }),
    ...(flag !== undefined && { flag }),
    deferred,
    message,
    content: readContent(message, flag),
  };
}

/** Whether the diagnostic stopped GHC from finishing the module. */
export function isFatal({ severity, deferred }: Pick<Diagnostic, 'severity' | 'deferred'>): boolean {
  return severity === 'error' && !deferred;
}

/** Whether an error is about code that is still being written: bad syntax, an unknown name or a hole. */
export function isUnfinished({ content, flag }: Diagnostic): boolean {
  return content.kind === 'syntax-error' || content.kind === 'unknown-name' || flag === 'typed-holes';
}

/** The words of the code that a message quotes. GHC quotes the function whose argument or result does not fit. */
export function quotedWords({ message }: Pick<Diagnostic, 'message'>): string[] {
  return wordsIn(message);
}

/** Whether two diagnostics make the same complaint, whatever code they quote around it. */
export function saySame(...pair: [Diagnostic, Diagnostic]): boolean {
  const [one, other] = pair.map(({ message }) => message.split('\n')[0]);
  return one === other;
}

/** GHC may report this outside any diagnostic. */
export function mentionsImportCycle(stray: string[]): boolean {
  return stray.some((line) => line.includes('cycle'));
}

/** Whether GHCi failed to link the code that a splice calls, with the system's linker or with its own. */
export function mentionsLinkFailure(output: string): boolean {
  return /failed in phase .Linker|compile and link compile-time code|^(GHC\.)?(Linker|ByteCode\.?Link)|loadObj/m.test(
    output,
  );
}

/** Whether a build tool's output holds one of GHC's errors about a source file. */
export function hasCompileError(output: string): boolean {
  return /\.l?hs:\S+ error/.test(output);
}

/** addsig asks GHC to print `forall {a} {b}.` ahead of inferred types, which is only noise to a reader. */
export function withoutInferredForalls(message: string): string {
  return message.replace(/(?:forall|∀)(?:\s+\{[^{}]*\})+\.\s*/g, '');
}

/**
 * Drops GHC's bullets and its "In the expression" context, for lists whose entries link to the code anyway.
 */
export function abridge(message: string): string {
  return message.replace(/\n• In (the|an?) [^]*/, '').replace(/•\s*/g, '');
}

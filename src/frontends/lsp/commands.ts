import type { TextDocument } from 'vscode-languageserver-textdocument';
import { type Command, ErrorCodes, LSPErrorCodes, ResponseError } from 'vscode-languageserver/node';
import type { Selection, Signature } from '../../request';
import type { SigningRequest } from './document-service';

/**
 * The request that each command makes. `local` is turned off so that a lens or a quick fix writes only the signature
 * that it shows. `explain` writes nothing, and only reports the skips.
 */
export const COMMANDS = {
  'addsig.sign': { options: { local: false } },
  'addsig.narrow': { options: { local: false, narrow: true } },
  'addsig.update': { options: { local: false }, update: true, listsErrors: true },
  'addsig.signLocal': {},
  'addsig.signAll': {},
  'addsig.explain': {},
} satisfies Record<string, Omit<SigningRequest, 'selection'>>;

export type CommandName = keyof typeof COMMANDS;

/**
 * Identifies a binding whose name is ambiguous, such as a method that two instances define. It is valid for
 * one version of the document.
 */
interface BindingPosition {
  line: number;
  /** Set for a local binding. */
  column?: number;
  version: number;
}

/** A command with its arguments checked. */
export interface CommandCall {
  uri: string;
  label: string;
  writesNothing?: boolean;
  requestFor(document: TextDocument): SigningRequest;
}

export function commandFor(
  title: string,
  command: CommandName,
  { uri, version }: TextDocument,
  signature?: Signature,
): Command {
  if (!signature) return { title, command, arguments: [uri] };
  const { kind, name, line, column } = signature;
  const place: BindingPosition[] =
    kind === 'top-level' ? [] : [{ line, ...(kind === 'local' && { column }), version }];
  return { title, command, arguments: [uri, name, ...place] };
}

export function readCommand(given: unknown): CommandCall {
  const { command = '', arguments: args } = (given ?? {}) as Partial<Command>;
  if (!Object.hasOwn(COMMANDS, command)) refuse(`the commands are ${Object.keys(COMMANDS).join(', ')}`);
  const [uri, name, place] = Array.isArray(args) ? (args as unknown[]) : [];
  if (typeof uri !== 'string') refuse(`${command} takes a document's URI`);
  const preset = COMMANDS[command as CommandName];
  if (command === 'addsig.signAll' || command === 'addsig.explain') {
    return {
      uri,
      label: 'Add all missing signatures',
      writesNothing: command === 'addsig.explain',
      requestFor: () => ({ selection: { kind: 'all' } }),
    };
  }
  if (typeof name !== 'string') refuse(`${command} takes a document's URI and a binding's name`);
  return {
    uri,
    label: `Write the signature of ${name}`,
    requestFor: (document) => ({ ...preset, selection: selectionOf(document, name, place) }),
  };
}

function selectionOf(document: TextDocument, name: string, place: unknown): Selection {
  const { line, column, version } = (place ?? {}) as Partial<BindingPosition>;
  if (typeof line !== 'number') return { kind: 'names', names: [name] };
  if (version === document.version) {
    return typeof column === 'number'
      ? { kind: 'local-at', line, column }
      : { kind: 'lines', first: line, last: line };
  }
  throw new ResponseError(LSPErrorCodes.RequestFailed, `the document has changed; choose ${name} again`);
}

function refuse(message: string): never {
  throw new ResponseError(ErrorCodes.InvalidParams, message);
}

import { resolve } from 'node:path';
import { unique } from '../../collections';
import { Annotator } from '../../driver/annotator';
import { asAddsigError, isCompileError } from '../../errors';
import { readOptions } from '../../options';
import type { Annotation, Request } from '../../request';
import type { SourceModule } from '../../syntax/module';
import { followSelection } from './follow';
import { errorLocations, locator } from './locations';
import { present, withErrors } from './messages';
import { signOnSave } from './on-save';
import { offerOf, offerToPropagate, overriddenBy } from './override';
import type { EditorRequest, EditorResponse, Message, Signing, Snapshot, Summary } from './protocol';
import { commandResponse, errorResponse, saveResponse } from './responses';
import { StaleSignatures } from './stale';
import { healthChecks, infoReport } from './status';

const SILENCE: EditorResponse = { message: '', level: 'info' };

/** Handles the requests of Vim and Neovim, independently of the transport. */
export class EditorService {
  private readonly annotator = new Annotator();
  private readonly stale = new StaleSignatures(this.annotator);
  private readonly underWay = new Map<number, AbortController>();

  constructor(private readonly send: (message: Message) => void) {}

  /** Answers a question. It never rejects, because a failure is sent as an answer too. */
  async handle(question: EditorRequest): Promise<void> {
    const { id } = question;
    const controller = new AbortController();
    this.underWay.set(id, controller);
    const answer = await this.answer(question, controller.signal).catch((error: unknown) =>
      errorResponse(asAddsigError(error)),
    );
    this.underWay.delete(id);
    this.send({ id, answer });
  }

  stop(): void {
    // This also ends the programs that run before any GHCi does, such as a bios cradle's.
    for (const controller of this.underWay.values()) controller.abort();
    this.annotator.stop();
  }

  private async answer(question: EditorRequest, signal: AbortSignal): Promise<EditorResponse> {
    const { id } = question;
    switch (question.action) {
      case 'annotate':
        return this.annotate(id, question, signal);
      case 'errors':
        return this.withAllErrors({ ...signingRequest(question), signal }, question.summary);
      case 'stale': {
        const request = {
          ...signingRequest(question),
          signal,
          onlyImporters: new Set(question.open.map((path) => resolve(path))),
        };
        return this.stale.check(request, textOf(question.previous), question.summary);
      }
      case 'info':
        await infoReport(this.annotator, { ...requestFor(question.buffer), signal }, (report) =>
          this.send({ id, report }),
        );
        return SILENCE;
      case 'health':
        return {
          ...SILENCE,
          checks: await healthChecks(this.annotator, () => ({ ...requestFor(question.buffer), signal })),
        };
      case 'check-options':
        readOptions(...question.buffer.options);
        return SILENCE;
      case 'cancel':
        for (const cancelled of question.ids) this.underWay.get(cancelled)?.abort();
        return SILENCE;
      case 'restart':
        this.stop();
        return { message: 'restarted', level: 'info' };
    }
  }

  private async annotate(id: number, signing: Signing, signal: AbortSignal): Promise<EditorResponse> {
    const request: Request = {
      ...signingRequest(signing),
      ignoresErrors: true,
      signal,
      progress: (progress) => this.send({ id, progress }),
    };
    try {
      if (signing.owned) {
        return saveResponse(request, await signOnSave(request, signing.owned, this.annotator));
      }
      if (signing.preview) return this.previewResponse(request, await this.annotator.annotate(request));
      return await this.command(request, signing);
    } catch (thrown) {
      const error = asAddsigError(thrown);
      this.annotator.log.add(error.message.split('\n')[0] ?? '');
      return errorResponse(error, request);
    }
  }

  private previewResponse(request: Request, { signatures }: Annotation): EditorResponse {
    const previews = [
      ...signatures.map(({ line, text }) => ({ line, text })),
      ...this.stale.previews(request),
    ];
    return { ...SILENCE, previews: previews.sort((left, right) => left.line - right.line) };
  }

  private async command(asked: Request, signing: Signing): Promise<EditorResponse> {
    const parse = (text: string): SourceModule => this.annotator.parse(asked.path, text);
    const module = parse(asked.text);
    const overridden = signing.overridden ?? overriddenBy(asked, module, signing.override);
    const allow = unique([...asked.options.allow, ...overridden]);
    const request = { ...asked, options: { ...asked.options, allow } };
    const annotation = await this.annotator.annotate(request);
    const response = {
      ...(overridden.length > 0 && { overridden, override: offerToPropagate(request, annotation, parse) }),
      ...commandResponse(request, annotation, offerOf(request, module, annotation)),
    };
    if (annotation.signatures.length + annotation.skipped.length + annotation.otherFiles.length > 0) {
      return response;
    }
    if (request.update && response.errorsFollow && response.summary) {
      // "Nothing to update" must not come before the errors, and there is no edit that they would hold up.
      return { ...response, ...(await this.withAllErrors(request, response.summary)), errorsFollow: false };
    }
    return !request.update && request.selection.kind === 'lines' && (await this.isStale(request))
      ? { ...response, message: 'its signature no longer fits; :AddSigUpdate updates it', level: 'warning' }
      : response;
  }

  /** Typechecks the whole module, and puts its errors into a summary that was made from a slice. */
  private async withAllErrors(request: Request, summary: Summary): Promise<EditorResponse> {
    const annotation = await this.annotator.annotate({
      ...request,
      selection: { kind: 'names', names: [] },
      update: false,
      listsErrors: true,
    });
    return present(withErrors(summary, errorLocations(annotation, locator(request, []))));
  }

  private async isStale(request: Request): Promise<boolean> {
    try {
      const { signatures } = await this.annotator.annotate({ ...request, update: true });
      return signatures.some(({ kind }) => kind === 'updated');
    } catch (error) {
      if (isCompileError(error)) return false;
      throw error;
    }
  }
}

function signingRequest({
  buffer,
  unsaved,
  selection,
  chosenIn,
  update = false,
  narrow,
  propagate,
}: Signing): Request {
  return {
    ...requestFor({ ...buffer, options: narrow ? [...buffer.options, { narrow }] : buffer.options }),
    selection: chosenIn ? followSelection(selection, chosenIn, buffer.lines) : selection,
    update,
    narrowsSigned: narrow,
    followsUsers: propagate,
    unsaved: new Map(unsaved.map(({ path, lines }) => [resolve(path), textOf(lines)])),
  };
}

function requestFor({ path, isUrl, lines, options, textwidth }: Snapshot): Request {
  return {
    path: isUrl ? resolve(`Untitled${/\.lhs$/.test(path) ? '.lhs' : '.hs'}`) : resolve(path),
    hasNoProject: Boolean(isUrl),
    text: textOf(lines),
    options: readOptions(textwidth > 0 ? { width: textwidth } : {}, ...options),
    selection: { kind: 'all' },
    update: false,
  };
}

/** Joins a buffer's lines. Vim represents a NUL inside a line as a newline. */
function textOf(lines: string[]): string {
  return `${lines.map((line) => line.replaceAll('\n', '\0')).join('\n')}\n`;
}

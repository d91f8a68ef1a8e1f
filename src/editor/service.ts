import { resolve } from 'node:path';
import { asAddsigError } from '../errors';
import { readOptions } from '../options';
import type { Request, Selection } from '../request';
import { Annotator } from '../schedule/annotator';
import { annotationAnswer, errorAnswer, previewAnswer } from './answers';
import type { Answer, Message, Question, Snapshot } from './protocol';
import { healthChecks, infoReport } from './status';

/** Answers an editor's questions, whichever editor and transport they come by. */
export class EditorService {
  private readonly annotator = new Annotator();

  constructor(private readonly send: (message: Message) => void) {}

  /** Never rejects: a failure is an answer too. */
  async handle(question: Question): Promise<void> {
    const answer = await this.answer(question).catch((error: unknown) => errorAnswer(asAddsigError(error)));
    this.send({ id: question.id, answer });
  }

  stop(): void {
    this.annotator.stop();
  }

  private async answer(question: Question): Promise<Answer> {
    switch (question.action) {
      case 'annotate':
        return this.annotate(question);
      case 'info':
        return {
          message: '',
          level: 'info',
          report: await infoReport(this.annotator, requestFor(question.buffer)),
        };
      case 'health': {
        const checks = await healthChecks(this.annotator, () => requestFor(question.buffer));
        return { message: '', level: 'info', checks };
      }
      case 'restart':
        this.stop();
        return { message: 'restarted', level: 'info' };
    }
  }

  private async annotate({
    id,
    buffer,
    selection,
    update,
    preview,
  }: Question & { action: 'annotate' }): Promise<Answer> {
    const request = { ...requestFor(buffer, selection), update };
    try {
      const annotation = await this.annotator.annotate({
        ...request,
        progress: (progress) => this.send({ id, progress }),
      });
      return preview ? previewAnswer(annotation) : annotationAnswer(request, annotation);
    } catch (thrown) {
      const error = asAddsigError(thrown);
      this.annotator.log.add(error.message.split('\n')[0] ?? '');
      return errorAnswer(error, request);
    }
  }
}

function requestFor(
  { path, lines, options, textwidth }: Snapshot,
  selection: Selection = { kind: 'all' },
): Request {
  return {
    path: resolve(path),
    // In a buffer's line, a newline stands for a NUL.
    text: `${lines.map((line) => line.replaceAll('\n', '\0')).join('\n')}\n`,
    options: readOptions(textwidth > 0 ? { width: textwidth } : {}, ...options),
    selection,
    update: false,
  };
}

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Annotator } from '../../driver/annotator';
import { AddsigError, asAddsigError, describeError } from '../../errors';
import { type Options, readOptions } from '../../options';
import type { Request } from '../../request';
import { parserInUse } from '../../syntax/tree-sitter';
import { cacheHome } from '../../system/cache';
import { run } from '../../system/run';
import type { HealthCheck } from './protocol';

const VERSION_SECONDS = 30;
const LOG_LINES = 8;
const ASKING = 'asking...';
const UNKNOWN = 'not known until the first request';

/**
 * Builds the report of `:AddSigInfo`. It is shown again as each fact arrives, because a bios program or the
 * user's own GHCi command may be slow.
 */
export async function infoReport(
  annotator: Annotator,
  request: Request,
  show: (lines: string[]) => void,
): Promise<void> {
  const facts = { project: ASKING, command: ASKING, version: ASKING };
  const learn = (news: Partial<typeof facts>): void => {
    Object.assign(facts, news);
    show([
      `File:     ${request.path}`,
      `Project:  ${facts.project}`,
      `GHC:      ${facts.version}`,
      `Parser:   ${parserInUse()}`,
      `Cache:    ${cacheHome()}`,
      'Log:',
      ...annotator.log.lines.slice(-LOG_LINES).map((line) => `  ${line}`),
      // It comes last, because it can fill the window.
      `Command:  ${facts.command}`,
    ]);
  };
  learn({});
  const { description: project, launch } = await annotator
    .describe(request)
    .catch((error: unknown) => ({ description: asAddsigError(error).message, launch: undefined }));
  if (!launch) return learn({ project, command: UNKNOWN, version: UNKNOWN });
  learn({ project, command: [...launch.command, ...launch.flags].join(' ') });
  learn({
    version: await versionOf(launch.command, launch.cwd).catch(
      (error: unknown) => asAddsigError(error).message,
    ),
  });
}

/** Returns the rows of `:checkhealth addsig` that only the Node process can fill in. */
export async function healthChecks(annotator: Annotator, readRequest: () => Request): Promise<HealthCheck[]> {
  let request: Request | undefined;
  const optionsCheck = await attempt('error', 'Correct g:addsig, b:addsig or the call of setup().', () => {
    request = readRequest();
    return 'The options are valid';
  });
  const options = request?.options ?? readOptions();
  const ghci = options.ghci_command.length > 0 ? options.ghci_command : ['ghci'];
  const tool = (
    name: string,
    command: string[],
    status: HealthCheck['status'],
    advice: string,
  ): Promise<HealthCheck> =>
    attempt(status, advice, async () => `${name} ${await versionOf(command, process.cwd())}`);
  const file = request;
  return [
    { status: 'ok', text: `The parser is ${parserInUse()}` },
    optionsCheck,
    await tool('GHCi', ghci, 'error', 'Put ghci on your PATH, or set ghci_command.'),
    await tool('cabal', ['cabal'], 'warn', 'Only cabal projects need it.'),
    await tool('stack', ['stack'], 'warn', 'Only stack projects need it.'),
    file && file.text.trim() !== ''
      ? await attempt(
          'error',
          'See :help addsig-projects.',
          async () => `${file.path}: ${(await annotator.describe(file)).description}`,
        )
      : { status: 'info', text: 'Open a Haskell file first to see what is detected for it' },
    await attempt('error', 'Check that `ghci -v0` starts in a terminal.', () =>
      roundTrip(annotator, options),
    ),
  ];
}

async function attempt(
  failure: HealthCheck['status'],
  advice: string,
  check: () => string | Promise<string>,
): Promise<HealthCheck> {
  try {
    return { status: 'ok', text: await check() };
  } catch (error) {
    return { status: failure, text: describeError(asAddsigError(error)), advice };
  }
}

function versionOf(command: string[], cwd: string): Promise<string> {
  const words = [...command.filter((word) => word !== '--interactive'), '--numeric-version'];
  return run(
    () => ({ words, cwd }),
    { seconds: VERSION_SECONDS },
    ({ output, failure }) => {
      if (failure !== undefined) {
        throw new AddsigError('ghci-failed', `${words.join(' ')} failed (${failure}): ${output}`);
      }
      return output.split('\n').at(-1) ?? '';
    },
  );
}

async function roundTrip(annotator: Annotator, options: Options): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'addsig-health-'));
  try {
    const { signatures, skipped } = await annotator.annotate({
      path: join(folder, 'Health.hs'),
      text: 'module Health where\nwell = True\n',
      options,
      selection: { kind: 'all' },
      update: false,
    });
    if (!signatures[0]) {
      throw new AddsigError('ghci-failed', `no signature for "well = True": ${skipped[0]?.message ?? ''}`);
    }
    return `A round trip through GHCi gave "${signatures[0].text}"`;
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

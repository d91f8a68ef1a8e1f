import { AddsigError } from '../errors';
import { isFatal } from '../ghci/diagnostics';
import type { Declaration } from '../source/declarations';
import { contains, type Range, type TextEdit } from '../source/edits';
import type { SourceModule } from '../source/module';
import { directivesIn } from '../source/preprocessor';
import { prefixForm } from '../types/type';
import type { Finding, Workbench } from './workbench';

/** GHC reports one syntax error a load, so this is also how many of those a module may have. */
const MAX_ROUNDS = 40;

export interface Recovery {
  /** Edits, for the copy alone, that let GHC get through the module. */
  stubs: TextEdit[];
  /** The declarations that had to be taken out, each with its error. */
  casualties: Map<Declaration, Finding>;
  /** What GHC says about the module with the stubs in. */
  findings: Finding[];
}

/** GHC steps over type errors itself. Any other error stops it, so the declaration at fault is stubbed out. */
export async function recover(bench: Workbench): Promise<Recovery> {
  const { module } = bench;
  const stubs = new Map<Range, TextEdit>();
  const casualties = new Map<Declaration, Finding>();
  for (let round = 0; ; round++) {
    const findings = await bench.check([...stubs.values()], true);
    const fatal = findings.filter(isFatal);
    if (fatal.length === 0) return { stubs: [...stubs.values()], casualties, findings };

    const before = JSON.stringify([...stubs.values()]);
    const earlier = new Set(casualties.keys());
    for (const error of fatal) {
      const culprit = culpritOf(module, error);
      if (!culprit) continue;
      for (const [range, text] of stubsFor(module, culprit, error, earlier.has(culprit))) {
        const kept = directivesIn(module.program.slice(range.start, range.end)).map((line) => `\n${line}\n`);
        stubs.set(range, { start: range.start, end: range.end, text: text + kept.join('') });
      }
      if (!casualties.has(culprit)) casualties.set(culprit, error);
    }
    if (round === MAX_ROUNDS || JSON.stringify([...stubs.values()]) === before) {
      const [first] = [...casualties.values(), ...fatal];
      const problems = [...new Set([...casualties.values(), ...(round === 0 ? fatal : [])])];
      const headline = `GHC cannot get through this module: ${first?.message.split('\n')[0] ?? ''}`;
      throw new AddsigError(
        'does-not-compile',
        headline,
        problems.map((error) => bench.problemOf(error)),
      );
    }
  }
}

/** A declaration that breaks off is noticed only at the first token of the next. */
function culpritOf(
  module: SourceModule,
  { declaration, offset, message, edit }: Finding,
): Declaration | undefined {
  const previous = module.neighbour(offset, -1);
  const isAtNextStart = !edit && declaration?.start === offset && /^parse error/i.test(message);
  return isAtNextStart && previous && (declaration.node || !previous.node) ? previous : declaration;
}

/** What to put in place of which ranges. A stub keeps as much as it can; if it fails too, it goes. */
function stubsFor(
  module: SourceModule,
  culprit: Declaration,
  error: Finding,
  failedAgain: boolean,
): [Range, string][] {
  const gone = (declarations: Declaration[]): [Range, string][] => declarations.map((one) => [one, '']);
  switch (culprit.kind) {
    case 'header':
      return [[culprit, `module ${module.name} where`]];
    case 'import':
      return culprit.node ? withoutImportItem(module, culprit, error) : gone([culprit]);
    case 'instance': {
      // Without the instance itself, GHC would infer constraints that stand in for it.
      const head = /^[^]*?(?=\swhere\b)/.exec(module.codeOf(culprit))?.[0];
      return [[culprit, failedAgain ? '' : (head ?? '')]];
    }
    case 'binding':
    case 'signature': {
      const clauses = [...new Set(culprit.names.flatMap((name) => module.clausesOf(name)))];
      if (culprit.isPattern || failedAgain) {
        return gone([culprit, ...clauses, ...culprit.names.flatMap((name) => module.signaturesOf(name))]);
      }
      // A hole keeps the name alive for its signature, its fixity and the export list.
      const keepers =
        culprit.kind === 'binding' ? [culprit] : culprit.names.flatMap((n) => module.clausesOf(n)[0] ?? []);
      const holes = keepers.map((keeper): [Range, string] => [
        keeper,
        keeper.names.map((name) => `${prefixForm(name)} = _`).join('; '),
      ]);
      return [...gone([culprit, ...clauses]), ...holes];
    }
    default:
      return culprit.start < (module.bodyStart?.start ?? 0) ? [] : gone([culprit]);
  }
}

/** An unknown name in an import list gives way to a neighbour. Without a whole module, nothing could be trusted. */
function withoutImportItem(
  module: SourceModule,
  culprit: Declaration,
  { offset }: Finding,
): [Range, string][] {
  const items = module.imports.find(({ start }) => start === culprit.start)?.list?.items ?? [];
  const item = items.find((entry) => contains(entry, offset));
  const neighbour = items.find((entry) => entry !== item);
  return item ? [[item, neighbour ? module.codeOf(neighbour) : '']] : [];
}

import { remember } from '../../collections';
import type { SynonymTable } from '../../scope/synonym-table';
import type { Declaration } from '../../syntax/declarations';
import type { SourceModule } from '../../syntax/module';
import type { Draft } from '../../typecheck/draft';
import type { Path } from '../../types/subterms';
import { flow, instantiate } from './graph';
import { collectHints, type FlowHint } from './hints';
import { writtenName } from './patterns';
import { type Trace, Tracer } from './tracer';

/** A binding with all its clauses or, without a name, an instance. */
interface TracedCode {
  name: string;
  clauses: Declaration[];
}

/** Reading code costs time, so there is a limit to how much is read for one binding. All are in characters. */
const BUDGET = { own: 8000, callers: 3000 };

/** Finds out what the code around a binding calls the values that go in and out of it. */
export class Flows {
  private readonly traces = new Map<string, Promise<Trace>>();
  private readonly module: SourceModule;

  constructor(private readonly synonymTable: SynonymTable) {
    this.module = synonymTable.namespace.module;
  }

  async around({ name, offset, declaration, isLocal }: Draft): Promise<(path: Path) => FlowHint[]> {
    const unit = isLocal ? this.unitAt(declaration) : { name, clauses: this.module.clausesOf(name) };
    if (sizeOf(unit) > BUDGET.own) return () => [];
    const trace = await this.trace(unit, isLocal ?? false);
    const local = trace.locals.findLast(
      (one) => one.name === name && one.start <= offset && offset < one.end,
    );
    const root = isLocal ? local?.term : trace.root;
    if (!root) return () => [];

    const callers: Trace[] = [];
    for (const caller of isLocal ? [] : this.callersOf(name)) callers.push(await this.trace(caller, true));
    const uses = callers.flatMap((caller) => caller.uses.get(name) ?? []);
    const answers = new Map<Path, FlowHint[]>();
    return (path) =>
      path.includes('?') ? [] : remember(answers, path, () => collectHints(root, uses, path));
  }

  private unitAt(declaration: Declaration): TracedCode {
    const [name = ''] = declaration.names;
    return { name, clauses: name === '' ? [declaration] : this.module.clausesOf(name) };
  }

  /** The first few bindings and instances whose text has a name in it. */
  private callersOf(name: string): TracedCode[] {
    const callers = new Map<Declaration | undefined, TracedCode>();
    let budget = BUDGET.callers;
    for (const declaration of this.module.mentions.usersOf([name])) {
      if (declaration.kind === 'pragma') continue;
      const unit = this.unitAt(declaration);
      if (unit.name === name || callers.has(unit.clauses[0]) || sizeOf(unit) > budget) continue;
      budget -= sizeOf(unit);
      callers.set(unit.clauses[0], unit);
    }
    return [...callers.values()];
  }

  /** With `heedsSignature`, the binding's arguments and result are what its signature, if it has one, calls them. */
  private trace({ name, clauses }: TracedCode, heedsSignature: boolean): Promise<Trace> {
    const { namespace } = this.synonymTable;
    const isSigned = heedsSignature && namespace.module.signaturesOf(name).length > 0;
    return remember(this.traces, `${name} ${clauses[0]?.start} ${isSigned}`, async () => {
      const nodes = clauses.flatMap(({ node }) => node ?? []);
      const operators = nodes
        .flatMap((node) => node.descendantsOfType('infix'))
        .flatMap((infix) => infix.childForFieldName('operator') ?? []);
      await namespace.learnFixities(operators.map(writtenName));
      const trace = new Tracer(this.synonymTable).trace(name, nodes);
      const declared = isSigned ? namespace.declared({ base: name }) : undefined;
      if (declared) flow(trace.root, instantiate(declared, this.synonymTable));
      return trace;
    });
  }
}

function sizeOf({ clauses }: TracedCode): number {
  return clauses.reduce((size, { start, end }) => size + end - start, 0);
}

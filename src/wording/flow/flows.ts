import { remember, unique } from '../../collections';
import type { SynonymTable } from '../../scope/synonym-table';
import type { SourceModule } from '../../syntax/module';
import type { Draft } from '../../typecheck/draft';
import { describesValue, type Path } from '../../types/subterms';
import { flow, instantiate } from './graph';
import { collectHints, type FlowHint } from './hints';
import { writtenName } from './patterns';
import { type Trace, Tracer } from './tracer';

/** How many characters of code are traced for one binding: of its own definition, and of its callers. */
const BUDGET = { own: 8000, callers: 3000 };

/**
 * Finds the variable names and declared types that a binding's arguments and results meet in its body and its
 * callers. In `load p = readFile p`, `p` flows into a parameter that is declared as `FilePath`.
 */
export class Flows {
  private readonly traces = new Map<string, Promise<Trace>>();
  private readonly module: SourceModule;

  constructor(private readonly synonymTable: SynonymTable) {
    this.module = synonymTable.namespace.module;
  }

  /** Traces a binding, and returns a function that gives the hints for any position in its type. */
  async around({ name, offset, declaration, isLocal = false }: Draft): Promise<(path: Path) => FlowHint[]> {
    const topLevel = isLocal ? declaration.names[0] : name;
    if (topLevel === undefined || this.sizeOf(topLevel) > BUDGET.own) return () => [];
    const trace = await this.trace(topLevel, isLocal);
    const local = trace.locals.findLast(
      (one) => one.name === name && one.start <= offset && offset < one.end,
    );
    const root = isLocal ? local?.value : trace.root;
    if (!root) return () => [];

    const callers: Trace[] = [];
    for (const caller of isLocal ? [] : this.callersOf(name)) callers.push(await this.trace(caller, true));
    const uses = callers.flatMap((caller) => caller.uses.get(name) ?? []);
    const hintsByPath = new Map<Path, FlowHint[]>();
    return (path) =>
      describesValue(path) ? remember(hintsByPath, path, () => collectHints(root, uses, path)) : [];
  }

  /** The bindings that mention a name, as many as fit in the budget. */
  private callersOf(name: string): string[] {
    const users = this.module.mentions.usersOf([name]).filter(({ kind }) => kind === 'binding');
    let budget = BUDGET.callers;
    return unique(users.flatMap(({ names }) => names.slice(0, 1))).filter((caller) => {
      if (caller === name || this.sizeOf(caller) > budget) return false;
      budget -= this.sizeOf(caller);
      return true;
    });
  }

  private sizeOf(name: string): number {
    return this.module.clausesOf(name).reduce((size, { start, end }) => size + end - start, 0);
  }

  /** Traces a top-level binding. With `usesSignature`, its own signature declares its arguments and its result. */
  private trace(name: string, usesSignature: boolean): Promise<Trace> {
    const { namespace } = this.synonymTable;
    const isSigned = usesSignature && namespace.module.hasSignature(name);
    return remember(this.traces, `${name} ${isSigned}`, async () => {
      const nodes = this.module.clausesOf(name).flatMap(({ node }) => node ?? []);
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

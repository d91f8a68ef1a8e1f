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

/** All the clauses of a binding, or an instance declaration, for which the name is empty. */
interface TracedCode {
  name: string;
  clauses: Declaration[];
}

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
  async around({ name, offset, declaration, isLocal }: Draft): Promise<(path: Path) => FlowHint[]> {
    const code = isLocal ? this.codeAt(declaration) : { name, clauses: this.module.clausesOf(name) };
    if (sizeOf(code) > BUDGET.own) return () => [];
    const trace = await this.trace(code, isLocal ?? false);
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
      path.includes('?') ? [] : remember(hintsByPath, path, () => collectHints(root, uses, path));
  }

  private codeAt(declaration: Declaration): TracedCode {
    const [name = ''] = declaration.names;
    return { name, clauses: name === '' ? [declaration] : this.module.clausesOf(name) };
  }

  /** The bindings and instances that mention a name, as many as fit in the budget. */
  private callersOf(name: string): TracedCode[] {
    const callers = new Map<Declaration | undefined, TracedCode>();
    let budget = BUDGET.callers;
    for (const declaration of this.module.mentions.usersOf([name])) {
      if (declaration.kind === 'pragma') continue;
      const code = this.codeAt(declaration);
      if (code.name === name || callers.has(code.clauses[0]) || sizeOf(code) > budget) continue;
      budget -= sizeOf(code);
      callers.set(code.clauses[0], code);
    }
    return [...callers.values()];
  }

  /**
   * With `usesSignature`, the binding's own signature, if any, gives its arguments and result declared
   * types.
   */
  private trace({ name, clauses }: TracedCode, usesSignature: boolean): Promise<Trace> {
    const { namespace } = this.synonymTable;
    const isSigned = usesSignature && namespace.module.hasSignature(name);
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

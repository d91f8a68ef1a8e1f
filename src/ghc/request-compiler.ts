import { readFileSync } from 'node:fs';
import { decode } from '../syntax/encoding';
import { programOf } from '../syntax/module';
import type { ModuleSummary } from '../syntax/summary';
import { digest } from '../system/files';
import type { Compiler, Load } from './compiler';
import type { Copy, StandIn } from './copy';
import type { Launch } from './launch';
import { inputsOf } from './load-inputs';
import type { ModuleGraph } from './module-graph';
import type { ModuleInfo } from './module-info';
import type { Session } from './session';

/** One request's view of a session, in which unsaved buffers and other stand-ins replace files on disk. */
export class RequestCompiler implements Compiler {
  readonly language: string[];
  readonly launch: Launch;
  readonly moduleInfo: ModuleInfo;
  readonly scopes = new Map<object, unknown>();
  private readonly standIns = new Map<string, StandIn>();

  constructor(
    private readonly session: Session,
    private readonly unsaved: ReadonlyMap<string, string> = new Map(),
  ) {
    this.language = session.language;
    this.launch = session.launch;
    this.moduleInfo = session.moduleInfo;
    for (const [path, text] of unsaved) this.replace({ path, program: programOf(path, text) });
  }

  typecheck(copy: Copy): Promise<Load> {
    return this.session.typecheck(copy, [...this.standIns.values()]);
  }

  typecheckAll(copies: Copy[]): Promise<Load[]> {
    return this.session.typecheckAll(copies, [...this.standIns.values()]);
  }

  exportsOf(copy: Copy): Promise<string[]> {
    return this.session.exportsOf(copy, [...this.standIns.values()]);
  }

  moduleGraph(): Promise<ModuleGraph> {
    return this.session.moduleGraph([...this.standIns.values()]);
  }

  async inputsOf(module: ModuleSummary): Promise<string> {
    const graph = await this.moduleGraph();
    const unsaved = [...graph.dependenciesOf(module)].map(({ path }) => this.unsaved.get(path));
    return digest([this.session.id, inputsOf([module], graph, this.session).stamp, unsaved]);
  }

  textOf(path: string): string {
    return this.unsaved.get(path) ?? decode(readFileSync(path)).text;
  }

  withTexts(texts: ReadonlyMap<string, string>): Compiler {
    return new RequestCompiler(this.session, new Map([...this.unsaved, ...texts]));
  }

  async withLaunch(launch: Launch): Promise<Compiler> {
    return new RequestCompiler(await this.session.dependentSession(launch), this.unsaved);
  }

  replace(standIn: StandIn): void {
    this.standIns.set(standIn.path, standIn);
  }
}

import { remember } from '../../collections';
import type { Compiler } from '../../ghc/compiler';
import { outsideMacrosOf } from '../../ghc/preprocessing';
import type { Declaration } from '../../syntax/declarations';
import { contains } from '../../syntax/edits';
import { hasExtension } from '../../syntax/language';
import { type LocalBinding, readLocals } from '../../syntax/locals';
import type { SourceModule } from '../../syntax/module';
import { summaryOf } from '../../syntax/summary';
import { type Occurrence, Uses } from '../../syntax/uses';
import type { Draft } from '../../typecheck/draft';
import type { Visibility } from './visibility';

/** A top-level or local binding. */
export interface BindingName {
  module: SourceModule;
  name: string;
  local?: LocalBinding;
}

/** A binding whose type GHC infers, and which therefore depends on the types of what it calls. */
export interface Binding extends BindingName {
  sites: UseSite[];
  /** False if it may have uses that cannot be seen or probed. */
  hasAllSites: boolean;
}

/** Where a call graph ends. */
interface Bounds {
  /** The modules in which to look for the uses of a top-level binding. Undefined if others can use it too. */
  usersOf(home: SourceModule, name: string): SourceModule[] | undefined;
  /** Whether a caller's type is left to GHC, so that its own uses matter too. */
  isInferred(caller: BindingName): boolean;
}

export function isUnsigned({ module, name, local }: BindingName): boolean {
  return local ? !local.signature : !module.hasSignature(name);
}

/** A use of a binding, outside its own clauses. */
export interface UseSite extends Occurrence {
  module: SourceModule;
  declaration: Declaration;
  used: Binding;
  /** The inferred bindings that enclose the use, the innermost first. */
  callers: Binding[];
}

/** Collects the uses of some bindings and, transitively, the uses of their inferred callers. */
export class CallGraph {
  private readonly byKey = new Map<string, Binding>();
  private readonly uses = new Map<SourceModule, Uses>();
  private readonly locals = new Map<Declaration, LocalBinding[]>();
  private readonly unexplored: Binding[] = [];

  constructor(
    private readonly visibility: Visibility,
    private readonly compiler: Compiler,
    private readonly bounds: Bounds,
  ) {}

  get bindings(): Binding[] {
    return [...this.byKey.values()];
  }

  add(
    module: SourceModule,
    { name, isLocal, offset, declaration }: Pick<Draft, 'name' | 'isLocal' | 'offset' | 'declaration'>,
  ): Binding {
    const isIt = (local: LocalBinding): boolean => local.name === name && local.start === offset;
    const local = isLocal ? this.localsOf(module, declaration).find(isIt) : undefined;
    const added = this.intern({ module, name, local });
    for (let next; (next = this.unexplored.pop());) this.findSites(next);
    return added;
  }

  private intern({ module, name, local }: BindingName): Binding {
    return remember(this.byKey, JSON.stringify([module.path, name, local?.start]), () => {
      const binding = { module, name, local, sites: [], hasAllSites: false };
      this.unexplored.push(binding);
      return binding;
    });
  }

  private findSites(used: Binding): void {
    const { module: home, name, local } = used;
    const modules = local ? [home] : this.bounds.usersOf(home, name);
    if (!modules) return;
    const found = modules.flatMap((module) =>
      this.usesIn(module)
        .of(name, local?.declaration)
        .filter((occurrence) => this.isUse(module, occurrence, used))
        .map((occurrence) => ({ ...occurrence, module })),
    );
    const plain = found.filter(({ isOpaque }) => !isOpaque);
    used.sites = plain.map((site) => ({ ...site, used, callers: this.callersAt(site) }));
    used.hasAllSites =
      plain.length === found.length && !modules.some((one) => this.usesIn(one).mayHide(name));
  }

  private isUse(
    module: SourceModule,
    { binder, qualifier, start, declaration }: Occurrence & Pick<UseSite, 'declaration'>,
    { module: home, name, local }: Binding,
  ): boolean {
    if (local) return binder !== undefined && binder.id === local.node.parent?.id && !contains(local, start);
    const isRecursive = module === home && declaration.names.includes(name);
    return !binder && !isRecursive && this.visibility.canMean(module, qualifier, home, name);
  }

  private callersAt({ module, declaration, start }: Omit<UseSite, 'used' | 'callers'>): Binding[] {
    const locals = this.localsOf(module, declaration).filter((one) => contains(one, start));
    const isOrdinary = declaration.kind === 'binding' && !declaration.isPattern;
    const names = isOrdinary ? declaration.names : [];
    return [
      ...locals.reverse().map((local) => ({ module, name: local.name, local })),
      ...names.map((name) => ({ module, name })),
    ]
      .filter((caller) => this.bounds.isInferred(caller))
      .map((caller) => this.intern(caller));
  }

  private usesIn(module: SourceModule): Uses {
    const { language, launch } = this.compiler;
    return remember(
      this.uses,
      module,
      () =>
        new Uses(
          module,
          hasExtension(module, language, 'CPP') ? outsideMacrosOf(summaryOf(module), launch) : '',
        ),
    );
  }

  private localsOf(module: SourceModule, declaration: Declaration): LocalBinding[] {
    return remember(this.locals, declaration, () => readLocals(module, declaration));
  }
}

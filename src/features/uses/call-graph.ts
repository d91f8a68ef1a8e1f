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

/** A binding without a signature. Its inferred type may change when something that it calls is narrowed. */
export interface Binding {
  module: SourceModule;
  name: string;
  local?: LocalBinding;
  /** Undefined if some of its uses cannot be seen. */
  sites?: UseSite[];
}

/** A use of a binding, outside its own clauses. */
export interface UseSite extends Occurrence {
  module: SourceModule;
  declaration: Declaration;
  used: Binding;
  /** The unsigned bindings that enclose the use, the innermost first. */
  callers: Binding[];
}

/** Collects the uses of some bindings and, transitively, the uses of their unsigned callers. */
export class CallGraph {
  private readonly byKey = new Map<string, Binding>();
  private readonly uses = new Map<SourceModule, Uses>();
  private readonly locals = new Map<Declaration, LocalBinding[]>();
  private readonly unexplored: Binding[] = [];

  constructor(
    private readonly visibility: Visibility,
    private readonly compiler: Compiler,
    /** Whether a binding is known to keep its type, whatever it is used at. */
    private readonly keepsItsType: (binding: Binding) => boolean,
  ) {}

  get bindings(): Binding[] {
    return [...this.byKey.values()];
  }

  add(module: SourceModule, { name, isLocal, offset, declaration }: Draft): Binding {
    const isIt = (local: LocalBinding): boolean => local.name === name && local.start === offset;
    const local = isLocal ? this.localsOf(module, declaration).find(isIt) : undefined;
    const added = this.intern({ module, name, local });
    for (let next = this.unexplored.pop(); next; next = this.unexplored.pop()) {
      next.sites = this.sitesOf(next);
    }
    return added;
  }

  private intern(binding: Binding): Binding {
    const { module, name, local } = binding;
    return remember(this.byKey, JSON.stringify([module.path, name, local?.start]), () => {
      this.unexplored.push(binding);
      return binding;
    });
  }

  private sitesOf(used: Binding): UseSite[] | undefined {
    const { module: home, name, local } = used;
    const modules = local ? [home] : this.visibility.of(home, name);
    if (!modules || modules.some((module) => this.usesIn(module).mayHide(name))) return undefined;
    const found = modules.flatMap((module) =>
      this.usesIn(module)
        .of(name, local?.declaration)
        .filter((occurrence) => this.isUse(module, occurrence, used))
        .map((occurrence) => ({ ...occurrence, module })),
    );
    if (found.some(({ isOpaque }) => isOpaque)) return undefined;
    return found.map((site) => ({ ...site, used, callers: this.callersAt(site) }));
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
    const locals = this.localsOf(module, declaration).filter((one) => !one.signature && contains(one, start));
    const isOrdinary = declaration.kind === 'binding' && !declaration.isPattern;
    const names = isOrdinary ? declaration.names.filter((name) => !module.hasSignature(name)) : [];
    return [
      ...locals.reverse().map((local) => ({ module, name: local.name, local })),
      ...names.map((name) => ({ module, name })),
    ]
      .filter((caller) => !this.keepsItsType(caller))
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

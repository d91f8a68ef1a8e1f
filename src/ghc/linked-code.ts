import type { ModuleSummary } from '../syntax/summary';
import { digest, stampOf } from '../system/files';
import type { StandIn } from './copy';
import type { Ghci } from './ghci';
import { mayReadAnyFile } from './load-inputs';
import { headersOf } from './preprocessing';

/**
 * Tracks the project's modules whose code splices have run. Under -fno-code, GHCi never unloads that code. After such a
 * module has changed, splices would still run the old code, and GHC would cache what they generate as current.
 */
export class LinkedCode {
  private readonly versions = new Map<string, string>();

  constructor(private readonly ghci: Ghci) {}

  /** Notes which of a load's imports GHCi has linked. `programs` are the copies and the stand-ins of that load. */
  note(linked: string[], imported: ModuleSummary[], programs: StandIn[]): void {
    const added = new Set(linked.filter((name) => !this.versions.has(name)));
    for (const module of imported) {
      if (added.has(module.name)) this.versions.set(module.name, this.versionOf(module, programs));
    }
  }

  /** Whether GHCi has linked another version of one of these imports. */
  isOutdated(imported: ModuleSummary[], programs: StandIn[]): boolean {
    return imported.some((module) => {
      const linked = this.versions.get(module.name);
      return linked !== undefined && linked !== this.versionOf(module, programs);
    });
  }

  private versionOf(module: ModuleSummary, programs: StandIn[]): string {
    const program = programs.find(({ path }) => path === module.path)?.program;
    const { launch, language, interfaces } = this.ghci;
    const files = [
      ...headersOf(module, launch),
      ...(mayReadAnyFile(module, launch, language) ? interfaces.dependentFilesOf(module.name) : []),
    ];
    return digest([program ?? stampOf([module.path]), stampOf(files)]);
  }
}

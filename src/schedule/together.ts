import { sep } from 'node:path';
import { annotate } from '../annotate/annotate';
import { withoutModules } from '../ghci/catalogue';
import type { Compiler, Load } from '../ghci/compiler';
import type { Copy } from '../ghci/copy';
import type { Session } from '../ghci/session';
import { View } from '../ghci/view';
import type { SourceModule } from '../read/module';
import type { Annotation } from '../request';
import type { Job } from '../slice/job';
import { isPlain } from '../slice/selection';

/** To infer, to verify, and twice more for repairs. A module that needs more is cheaper on its own. */
const MAX_ROUNDS = 4;

interface Member {
  job: Job;
  /** The members that it imports. */
  imports: Member[];
  /** Its first text, and the last one that it asked about. */
  copies?: { first: Copy; last: Copy };
  waiting?: { answer(load: Load): void; refuse(error: Error): void };
  state: 'active' | 'done' | 'evicted';
  /** Whether it has had an answer yet. */
  isAnswered: boolean;
}

/**
 * Annotates modules in step, so that one load answers them all: a package costs two loads, not two a module.
 * Leaves out of the result each module that needs GHCi to itself. The jobs must be in dependency order.
 */
export async function annotateTogether(jobs: Job[], session: Session): Promise<Map<Job, Annotation>> {
  const byName = new Map<string, Member>();
  for (const job of jobs) {
    // Replacing a signature changes what the importers see, and local ones take many loads.
    if (!isPlain(job.wanted) || !isWhereImported(job.module) || byName.has(job.module.name)) continue;
    const imports = job.module.imports.flatMap(({ module }) => byName.get(module) ?? []);
    byName.set(job.module.name, { job, imports, state: 'active', isAnswered: false });
  }
  const results = new Map<Job, Annotation>();
  if (byName.size < 2) return results;

  const rounds = new Rounds([...byName.values()], session);
  await Promise.all(
    rounds.members.map(async (member) => {
      try {
        results.set(member.job, await annotate(member.job, rounds.compilerFor(member)));
        member.state = 'done';
      } catch {
        // On its own, the module either succeeds or meets the same failure, which is then reported.
        member.state = 'evicted';
      } finally {
        void rounds.advance();
      }
    }),
  );
  return results;
}

/** A stray file, such as an old version of a module, must not stand in for the one that others import. */
function isWhereImported({ name, path }: SourceModule): boolean {
  return name === 'Main' || path.replace(/\.l?hs$/, '').endsWith(sep + name.replaceAll('.', sep));
}

class Rounds {
  private played = 0;
  private isLoading = false;

  constructor(
    readonly members: Member[],
    private readonly session: Session,
  ) {}

  compilerFor(member: Member): Compiler {
    const { session } = this;
    const refuse = (): never => {
      throw new Error('to be annotated alone');
    };
    return {
      typecheckAll: refuse,
      textOf: (path) => new View(session).textOf(path),
      replace: refuse,
      language: session.language,
      catalogue: withoutModules(session.catalogue, () => this.notUpstreamOf(member)),
      typecheck: (copy) =>
        new Promise((answer, refuse) => {
          member.copies = { first: member.copies?.first ?? copy, last: copy };
          member.waiting = { answer, refuse };
          void this.advance();
        }),
    };
  }

  /** Importing one of these might close a cycle. */
  private notUpstreamOf(member: Member): Set<string> {
    const upstream = new Set(member.imports);
    for (const { imports } of upstream) for (const imported of imports) upstream.add(imported);
    return new Set(this.members.filter((one) => !upstream.has(one)).map(({ job }) => job.module.name));
  }

  /** Plays a round whenever every active member is waiting for one. */
  async advance(): Promise<void> {
    const active = (): Member[] => this.members.filter(({ state }) => state === 'active');
    while (!this.isLoading && active().length > 0 && active().every(({ waiting }) => waiting)) {
      this.isLoading = true;
      try {
        if (++this.played > MAX_ROUNDS) active().forEach(evict);
        else await this.play();
      } catch {
        // Any one of them may have brought GHCi down. Alone, each shows whether it did.
        active().forEach(evict);
      } finally {
        this.isLoading = false;
      }
    }
  }

  private async play(): Promise<void> {
    const present = this.members.flatMap((member) =>
      member.state !== 'evicted' && member.copies ? { member, copies: member.copies } : [],
    );
    const loads = await this.session.typecheckAll(
      present.map(({ copies }) => copies.last),
      [],
    );
    // What is inferred downstream of an error rests on guesses.
    const unsound = new Set<Member>();
    present.forEach(({ member, copies }, index) => {
      const load = loads[index] as Load;
      const hasErrors = load.diagnostics.some(({ severity }) => severity === 'error');
      const isBlocked = !load.reached || member.imports.some((imported) => unsound.has(imported));
      if (hasErrors || isBlocked) unsound.add(member);
      // Should it give up on its signatures without asking again, its importers need the text that compiled.
      if (hasErrors && !isBlocked) copies.last = copies.first;
      const { waiting } = member;
      if (!waiting) return;
      const importsBroken = member.imports.some(
        ({ state, isAnswered }) => state === 'evicted' && !isAnswered,
      );
      if (importsBroken || (hasErrors && !isBlocked && !member.isAnswered)) evict(member);
      else if (!isBlocked) {
        [member.waiting, member.isAnswered] = [undefined, true];
        waiting.answer(load);
      }
    });
  }
}

function evict(member: Member): void {
  member.state = 'evicted';
  member.waiting?.refuse(new Error('to be annotated alone'));
  member.waiting = undefined;
}

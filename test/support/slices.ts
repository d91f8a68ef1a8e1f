import { join } from 'node:path';
import { afterAll } from 'vitest';
import { annotate } from '../../src/driver/annotate';
import type { Copy } from '../../src/ghc/copy';
import { SessionPool } from '../../src/ghc/pool';
import { RequestCompiler } from '../../src/ghc/request-compiler';
import { componentOf } from '../../src/driver/annotator';
import { read } from '../../src/selection/job';
import { Log } from '../../src/system/log';
import type { EditSet } from '../../src/verify/edit-set';
import { openScratchModule, type Slicing, withEditSet } from '../../src/driver/open';
import type { TypeMemory } from '../../src/typecheck/slice/known-types';
import { request, type Setting } from './core';
import { tree } from './files';

const log = new Log();
const pool = new SessionPool(log);
afterAll(() => pool.stopAll());

export const folder = tree({
  'Old.hs': 'module Old where\ndata Old\n{-# DEPRECATED Old "" #-}\nold :: Old\nold = undefined\n',
});

/** Also returns each program that GHC was given. */
export async function signWith(slicing: Slicing, text: string, setting: Setting = {}, memory?: TypeMemory) {
  const job = read(request(join(folder, 'M.hs'), text, setting));
  const programs: string[] = [];
  class Recorder extends RequestCompiler {
    override typecheck(copy: Copy) {
      programs.push(copy.program);
      return super.typecheck(copy);
    }
  }
  const { edits, skipped, errors } = await pool.use(await componentOf(job, log), job.request, (session) =>
    annotate(job, new Recorder(session), { slicing, memory }),
  );
  return { outcome: { edits, skipped: skipped.map(({ name, reason }) => [name, reason]) }, errors, programs };
}

/** Runs some work on an empty edit set for a module, without any feature in between. */
export async function onEditSet<Result>(text: string, work: (editSet: EditSet) => Promise<Result>) {
  const job = read(request(join(folder, 'M.hs'), text));
  return pool.use(await componentOf(job, log), job.request, (session) =>
    withEditSet(job, openScratchModule(job, new RequestCompiler(session)), 'neither', {}, work),
  );
}

export const only = (...names: string[]): Setting => ({ selection: { kind: 'names', names } });

/** For each program, the words before ` body"`, by which the tests mark bodies. */
export const bodiesIn = (programs: string[]) => programs.map((program) => program.match(/[\w']+(?= body")/g));

import type { SynonymTable } from '../../../scope/synonym-table';
import type { SourceModule } from '../../../syntax/module';
import type { Recovery } from '../../../typecheck/recover';
import type { MappedDiagnostic } from '../../../typecheck/scratch-module';
import type { WildcardAnswer } from '../../../typecheck/wildcard-answers';
import type { Type } from '../../../types/type';
import type { Binding, UseSite } from '../../uses/call-graph';
import type { Probe } from '../../uses/probes';
import type { UseType } from '../../uses/use-types';
import type { PartialSignatures } from '../partial-signatures';
import type { StaleSignature } from '../stale-signatures';
import type { Unit } from '../units';
import type { Retyping } from './trial-copy';

/** What a trial asks of GHC. */
export interface Question {
  partials: PartialSignatures;
  /** The signatures whose most general types are wanted, together with the types of their uses. */
  probed: StaleSignature[];
  /** The broken units to typecheck. The others stay stubbed out. */
  active: ReadonlySet<Unit>;
  /** The units that compiled before and that no signature repairs, each with the errors to stub out. */
  givenUp: ReadonlyMap<Unit, MappedDiagnostic[]>;
}

/** What GHC makes of a question. It covers the loads up to the first that has an error. */
export interface Trial extends Question {
  /** The units that have errors. A constraint that GHC has inferred and nobody would mean counts as one. */
  errors: Map<Unit, MappedDiagnostic[]>;
  /** Whether an error kept GHC from typechecking some bodies, so that the absence of others says nothing. */
  isFatal: boolean;
  answers: Map<StaleSignature, WildcardAnswer[]>;
  /** The types, with their wildcards filled in, of the signatures that are active and have no error. */
  types: Map<StaleSignature, { type: Type; synonymTable: SynonymTable }>;
  bindings: Map<StaleSignature, Binding>;
  uses: Map<UseSite, UseType>;
  /** The constraints in the errors that nobody would write, both as GHC printed them and normalised. */
  implausible: Set<string>;
  copies: Map<SourceModule, Copy>;
}

/** What a trial has done to the copy of one module. */
export interface Copy extends Retyping {
  recovery: Recovery;
  probes: Probe[];
  isActive: (diagnostics: MappedDiagnostic[], offset: number) => boolean;
}

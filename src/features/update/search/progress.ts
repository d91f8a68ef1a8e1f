import type { SkipCause } from '../../../request';
import type { MappedDiagnostic } from '../../../typecheck/scratch-module';
import type { Attempt } from './attempts';

/** How far the search for one unit's types has got. */
export interface Progress {
  current: Attempt;
  /** Undefined until the unit has failed with its own signature. */
  remaining?: Attempt[];
  /** Set while it only takes the same step as a unit that it uses. If that fails, it goes back to this attempt. */
  fallback?: Attempt;
  /** The errors that it has with its signature unchanged. */
  errors: MappedDiagnostic[];
  /** Whether it has an error that no signature of its own can cause, so that its callers may rely on that signature. */
  hasOwnError?: boolean;
  /** Set once no attempt is left. These are the errors of the last one. */
  failure?: MappedDiagnostic[];
  /** Whether it is past trying again with the new types of what it uses. */
  isFinal?: boolean;
  /** Why its signature stays as it is, if that has been decided outside the search. */
  skip?: SkipCause;
}

import type { SynonymTable } from '../../scope/synonym-table';
import { type MappedDiagnostic, ofKind } from '../../typecheck/scratch-module';
import { printUnqualified } from '../../types/match';
import { parseTypeIfPossible } from '../../types/parse';
import type { Attempt } from './attempts';
import { implausibleAmong } from './plausible';

/** If one unit has failed for want of `Fractional Int`, no other need try a type that calls for it. */
export class MissingInstances {
  private readonly known = new Set<string>();

  constructor(private readonly synonymTable: SynonymTable) {}

  async learnFrom(errors: MappedDiagnostic[]): Promise<void> {
    const { synonymTable } = this;
    const constraints = ofKind('no-instance', errors).flatMap(
      ({ content }) => parseTypeIfPossible(content.constraint) ?? [],
    );
    const missing = await implausibleAmong(constraints, synonymTable.namespace);
    await synonymTable.learnAll(missing);
    for (const one of missing) this.known.add(printUnqualified(synonymTable.normalise(one)));
  }

  refutes({ instances = [] }: Attempt): boolean {
    return instances.some((one) => this.known.has(one));
  }
}

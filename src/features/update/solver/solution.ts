import { remember } from '../../../collections';
import { argumentsOf, splitSignature } from '../../../edits/signature-parts';
import { isPlaceholder } from '../../../ghc-versions/names';
import { wordsIn } from '../../../lexical';
import { ofKind, restrictedDeclarations } from '../../../typecheck/scratch-module';
import { applicationOf } from '../../../types/application';
import { functionOf } from '../../../types/function-type';
import { match, type Substitution, variable, WILDCARD } from '../../../types/match';
import { printType } from '../../../types/print';
import { bodyOf } from '../../../types/tidy';
import { mapChildren, transform, type Type } from '../../../types/type';
import { solve, type Usage } from '../../uses/solve';
import { readUsages, type Translate } from '../../uses/usages';
import type { PartialSignatures } from '../partial-signatures';
import { parametersOf, type StaleSignature } from '../stale-signatures';
import type { Trial } from '../trial/trial';
import type { Clues } from './align';
import { type Choice, choicesFor, type Inferred } from './choices';
import { demandsOf } from './demands';

interface Solved extends Inferred {
  signature: StaleSignature;
  /** The uses that were not probed, and that must keep the old type. */
  oldUses: Substitution[];
  choices: Map<string, Choice[]>;
}

/** The helpers among the probed signatures, each with whether code that compiles already uses it too. */
export type HelperSignatures = ReadonlyMap<StaleSignature, { hasOtherUsers: boolean }>;

/** Turns the answers of one trial into new types, callers first. GHC is only needed again to check them. */
export class Solution {
  private readonly usages: Usage[];
  private readonly solved = new Map<Usage, Solved>();
  private readonly refuted = new Map<StaleSignature, Set<string>>();
  /** For each signature, the choices that are left, as of the last call of `partials`. */
  private readonly left = new Map<StaleSignature, Choice[]>();

  constructor(
    trial: Trial,
    helpers: HelperSignatures,
    /** The instances that GHC has found missing, such as `Fractional Int`. No choice that calls for one is tried. */
    private readonly missingInstances: ReadonlySet<string>,
  ) {
    const probed = [...trial.bindings].flatMap(([signature, binding]) => {
      const { type, synonymTable } = trial.types.get(signature) ?? {};
      const probe = trial.partials.get(signature);
      if (!type || !synonymTable || !probe) return [];
      return { signature, binding, general: withoutDefaults(type, signature, trial), synonymTable, probe };
    });
    const usages = readUsages(
      new Map(probed.map(({ binding, general }) => [binding, general])),
      trial.uses,
      wanted,
    );
    this.usages = [...usages.values()];
    for (const { signature, binding, general, synonymTable, probe } of probed) {
      const normalise = (type: Type): Type => synonymTable.normalise(type);
      const helper = helpers.get(signature);
      const old = match(normalise(bodyOf(general)), bodyOf(normalise(functionOf(signature.old))));
      this.solved.set(usages.get(binding) as Usage, {
        signature,
        general,
        probe,
        moduleName: signature.module.name,
        isHelper: helper !== undefined,
        clues: { normalise, resembles: namesakeTest(signature) },
        oldUses: helper?.hasOtherUsers && old ? [old] : [],
        choices: new Map(),
      });
    }
  }

  /** The best choice for each signature. A helper that has none keeps its type. */
  partials(): PartialSignatures {
    solve(this.usages, (usage, known) => {
      const solved = this.solved.get(usage);
      const uses = [...known, ...(solved?.oldUses ?? [])];
      const [choice] = solved ? this.choose(solved, uses) : [];
      return demandsOf(usage.type, choice?.values ?? new Map(), uses);
    });
    return new Map(
      [...this.left].flatMap(([signature, [best]]) => (best ? [[signature, best.partial]] : [])),
    );
  }

  /** Rules out the choices for a unit that GHC has rejected. Returns whether there is anything else to try. */
  refute(signatures: StaleSignature[]): boolean {
    const open = signatures.flatMap((signature) => {
      const [best, next] = this.left.get(signature) ?? [];
      const isForced = best?.instances.some((one) => this.missingInstances.has(one));
      return best && (next ?? isForced) ? { signature, key: printType(best.partial.type) } : [];
    });
    for (const { signature, key } of open) remember(this.refuted, signature, () => new Set()).add(key);
    return open.length > 0;
  }

  private choose(solved: Solved, uses: Substitution[]): Choice[] {
    const key = JSON.stringify(uses.map((use) => [...use.values()].map((type) => printType(type))));
    const choices = remember(solved.choices, key, () => choicesFor(solved, uses)).filter(
      ({ partial, instances }) =>
        !this.refuted.get(solved.signature)?.has(printType(partial.type)) &&
        !instances.some((one) => this.missingInstances.has(one)),
    );
    this.left.set(solved.signature, choices);
    return choices;
  }
}

/**
 * Puts a variable in the place of each type that GHC has chosen by default for an unsigned constant which the binding
 * uses. The monomorphism restriction keeps that type from being general, but any signature would decide it.
 */
function withoutDefaults(type: Type, { module, declaration }: StaleSignature, { copies }: Trial): Type {
  const diagnostics = copies.get(module)?.recovery.diagnostics ?? [];
  const used = module.usesOf(declaration);
  const constants = [...restrictedDeclarations(diagnostics)].filter(({ names }) =>
    names.some((name) => used.includes(name)),
  );
  const defaults = ofKind('defaulting', diagnostics)
    .filter(
      (one) => constants.length > 0 && [declaration, ...constants].some((place) => place === one.declaration),
    )
    .map(({ content }) => content.type);
  return transform(type, (part) => {
    const index = part.kind === 'name' ? defaults.indexOf(printType(part)) : -1;
    return index < 0 ? part : variable(`default${index}`);
  });
}

/** A use does not ask for the parts of its type that nothing determines, or that GHC chose by default. */
const wanted: Translate = (type, _, { origins, defaults, synonymTable }) => {
  const open = (part: Type): Type => {
    const { head } = applicationOf(part);
    const isOpen =
      (part.kind === 'variable' && (origins.get(part.name)?.kind ?? 'ambiguous') === 'ambiguous') ||
      (head.kind === 'name' && (isPlaceholder(head) || defaults.includes(printType(part))));
    return isOpen ? WILDCARD : mapChildren(part, open);
  };
  return synonymTable.normalise(open(type));
};

/** Tells whether a parameter's name occurs in the type or the comments of an old argument. */
function namesakeTest(signature: StaleSignature): Clues['resembles'] {
  const { module, node, kind } = signature;
  const parameters = parametersOf(signature).map((text) => text.toLowerCase());
  const words = (kind === 'alias' ? [] : argumentsOf(splitSignature(module, node))).map(({ piece }) =>
    wordsIn(module.program.slice(piece.start, piece.end).toLowerCase()),
  );
  return (parameter, oldArgument) => {
    const name = parameters[parameter] ?? '';
    return name.length > 1 && words[oldArgument]?.includes(name) === true;
  };
}

import type { SourceModule } from '../source/module';
import { parseType, parseTypeIfPossible } from '../types/parse';
import { expandSynonym, foldSynonyms, type Synonym } from '../types/synonyms';
import { named, namesOf, partsOf, spineOf, type Type } from '../types/type';
import type { Scope } from './scope';

const STANDARD: Synonym[] = [
  { name: named('String'), parameters: [], meaning: parseType('[Char]') },
  { name: named('Rational'), parameters: [], meaning: parseType('Ratio Integer') },
];

/** With fewer arguments than this, a type is too plain for its synonym to be more than one reading of it. */
const TELLING_ARITY = 3;

/** Writes types with the synonyms that are certainly meant. */
export class Synonyms {
  private own: Promise<Synonym[]> | undefined;

  constructor(
    private readonly module: SourceModule,
    private readonly scope: Scope,
  ) {}

  async apply(type: Type): Promise<Type> {
    const standard = await this.applyStandard(type);
    if (!partsOf(standard).some(isTelling)) return standard;
    return foldSynonyms(standard, await (this.own ??= this.readOwn()));
  }

  private async applyStandard(type: Type): Promise<Type> {
    let result = type;
    for (const synonym of STANDARD) {
      const folded = foldSynonyms(result, [synonym]);
      const differs = namesOf(folded).some((name) => name === synonym.name);
      if (differs && (await this.scope.hasStandard(synonym.name.base))) result = folded;
    }
    return result;
  }

  /** The module's own synonyms, each as written and also with the imported synonym at its head expanded. */
  private async readOwn(): Promise<Synonym[]> {
    const synonyms: Synonym[] = [];
    for (const declaration of this.module.declarations) {
      // The grammar misspells this node's name.
      if (declaration.node?.type !== 'type_synomym') continue;
      const synonym = parseSynonym(this.module.codeOf(declaration).slice('type'.length));
      if (!synonym) continue;
      for (const meaning of [synonym.meaning, await this.expandHead(synonym.meaning)]) {
        if (meaning && isTelling(meaning))
          synonyms.push({ ...synonym, meaning: await this.applyStandard(meaning) });
      }
    }
    return synonyms;
  }

  private async expandHead(type: Type): Promise<Type | undefined> {
    const { head, args } = spineOf(type);
    const definition = head.kind === 'name' ? (await this.scope.meaningOf(head))?.synonym : undefined;
    const synonym = definition === undefined ? undefined : parseSynonym(definition);
    return synonym && expandSynonym(synonym, args);
  }
}

function isTelling(type: Type): boolean {
  const { head, args } = spineOf(type);
  return head.kind === 'name' && args.length >= TELLING_ARITY;
}

/** Reads `Name a b = meaning`. */
function parseSynonym(equation: string): Synonym | undefined {
  const [left, meaning] = equation.split(/\s=\s/).map(parseTypeIfPossible);
  if (!left || !meaning) return undefined;
  const { head, args } = spineOf(left);
  const parameters = args.flatMap((arg) => (arg.kind === 'variable' ? arg.name : []));
  return head.kind === 'name' && parameters.length === args.length
    ? { name: head, parameters, meaning }
    : undefined;
}

// Lets the parts that only read a module be tested without starting GHCi.
import type { Compiler } from '../../src/ghc/compiler';
import { entitiesIn, parseListing } from '../../src/ghc/messages/browse';
import { SynonymTable } from '../../src/scope/synonym-table';
import { SourceModule } from '../../src/syntax/module';
import { parseType } from '../../src/types/parse';
import { printType } from '../../src/types/print';
import { transform, type Type } from '../../src/types/type';
import { EvidenceCollector } from '../../src/wording/evidence';
import { text } from './files';

/** A few of the Prelude's names, as `:browse!` prints them. */
const PRELUDE = parseListing(
  text(`
    type GHC.Types.Bool :: *
    data GHC.Types.Bool = ...
    type GHC.Types.Char :: *
    data GHC.Types.Char = ...
    type GHC.Types.Int :: *
    data GHC.Types.Int = ...
    type GHC.Types.IO :: * -> *
    newtype GHC.Types.IO a = ...
    type GHC.Maybe.Maybe :: * -> *
    data GHC.Maybe.Maybe a = ...
    type Data.Either.Either :: * -> * -> *
    data Data.Either.Either a b = ...
    type GHC.Base.String :: *
    type GHC.Base.String = [GHC.Types.Char]
    type GHC.IO.FilePath :: *
    type GHC.IO.FilePath = GHC.Base.String
    GHC.Maybe.Just :: a -> GHC.Maybe.Maybe a
    GHC.Base.id :: a -> a
    GHC.List.reverse :: [a] -> [a]
    (GHC.Num.+) :: GHC.Num.Num a => a -> a -> a
    GHC.Show.show :: GHC.Show.Show a => a -> GHC.Base.String
    System.IO.readFile :: GHC.IO.FilePath -> GHC.Types.IO GHC.Base.String
  `),
);

function unanswerable(): never {
  throw new Error('This question takes a real GHCi.');
}

export const compiler: Compiler = {
  language: [],
  scopes: new Map(),
  inputsOf: unanswerable,
  withTexts: unanswerable,
  withLaunch: unanswerable,
  launch: { cwd: '.', command: ['ghci'], flags: [], env: {} },
  moduleInfo: {
    browse: async (module) => (module === 'Prelude' ? PRELUDE : unanswerable()),
    lookUp: async (_module, name) => entitiesIn(PRELUDE, name),
    fixityOf: async (_module, operator) => (operator === '+' ? { side: 'l', precedence: 6 } : undefined),
    sourceOf: async () => undefined,
    deprecationOf: unanswerable,
    isTrusted: unanswerable,
    importableModules: unanswerable,
  },
  moduleGraph: unanswerable,
  typecheck: unanswerable,
  typecheckAll: unanswerable,
  exportsOf: unanswerable,
  textOf: unanswerable,
  replace: unanswerable,
};

/** A type as a module that imports only the Prelude writes it. */
export function written(type: Type) {
  return printType(
    transform(type, (part) => (part.kind === 'name' ? { ...part, qualifier: undefined } : part)),
  );
}

/** The synonyms of a module with these lines, which imports only the Prelude. */
export async function synonymsOf(...lines: string[]) {
  const module = new SourceModule('M.hs', ['module M where', ...lines, ''].join('\n'));
  const table = await SynonymTable.of(module, compiler);
  return {
    table,
    synonym: async (name: string) => table.synonymNamed(await table.learn(parseType(name)))!,
    /** The type without any synonyms. */
    plain: async (type: string) => table.expand(await table.learn(parseType(type))),
  };
}

/** What is known of the binding on the last of these lines, had GHC printed this type for it. */
export async function evidenceFor(lines: string[], inferred: string, sameSpelling?: string[][]) {
  const { table, synonym } = await synonymsOf(...lines);
  const declaration = table.namespace.module.declarations.at(-1)!;
  const printed = await table.learn(parseType(inferred));
  const evidence = await new EvidenceCollector(table).collect(
    {
      name: declaration.names[0]!,
      kind: 'top-level',
      isPattern: false,
      offset: declaration.start,
      declaration,
      inferred,
      sameSpelling,
      place: unanswerable,
    },
    printed,
  );
  return { evidence, printed, synonym };
}

import { insertion, type TextEdit } from '../syntax/edits';
import { isLiterate } from '../syntax/literate';
import type { SourceModule } from '../syntax/module';
import { branchesAround } from '../syntax/preprocessor';
import { insertLinesAfter, marginAt, sortedIndex } from './lines';

/** Adds a LANGUAGE pragma: among the others and in their order, or else at the top. */
export function addPragma(module: SourceModule, extension: string): TextEdit {
  const existing = module.pragmas.filter(
    ({ keyword, start }) => keyword === 'LANGUAGE' && !module.isConditional(start),
  );
  const keys = existing.map(({ words }) => words[0]?.text ?? '');
  // By custom the language edition comes first.
  const afterEdition =
    existing.findLastIndex((pragma) => /\b(Haskell|GHC)\d/.test(module.codeOf(pragma))) + 1;
  const firstCode = module.code.search(/\S/);
  const margin = marginAt(module, existing[0]?.start ?? firstCode);

  const line = `${margin.startsWith('>') ? margin : ''}{-# LANGUAGE ${extension} #-}`;
  const previous = existing[Math.max(sortedIndex(keys, extension) ?? existing.length, afterEdition) - 1];
  if (previous && endsItsLine(module, previous.end)) return insertLinesAfter(module, previous.end, [line]);
  const offset = existing[0] ? module.lines.startAround(existing[0].start) : topOfFile(module, firstCode);
  return insertion(offset, line + module.lines.lineEndAround(offset));
}

function endsItsLine(module: SourceModule, offset: number): boolean {
  return /^\s*(\{-#.*#-\}\s*)*$/.test(module.code.slice(offset, module.lines.endAround(offset)));
}

/** Where the first pragma goes. In a script or a literate file it must come after the shebang lines or the prose. */
function topOfFile(module: SourceModule, firstCode: number): number {
  if (!module.text.startsWith('#!') && !isLiterate(module.path)) return 0;
  return (
    branchesAround(module.branches, firstCode)[0]?.conditional.start ?? module.lines.startAround(firstCode)
  );
}

import { indexBy, remember, unique } from '../collections';
import { isOperator, wordsIn } from '../lexical';
import type { Declaration } from './declarations';

/**
 * Finds which top-level names each declaration mentions, by comparing words. This ignores scope, so it may find too
 * many uses but never too few, even inside quasi-quotes. It is far quicker than walking the syntax tree.
 */
export class Mentions {
  private readonly byWord: Map<string, string[]>;
  private readonly operators: string[];
  private readonly found = new Map<Declaration, string[]>();
  private users: Map<string, Declaration[]> | undefined;

  constructor(
    private readonly declarations: Declaration[],
    private readonly code: string,
  ) {
    const names = unique(declarations.flatMap((declaration) => declaration.names));
    this.operators = names.filter(isOperator);
    this.byWord = indexBy(names, (name) => (isOperator(name) ? [] : [withoutHashes(name)]));
  }

  /** The module's top-level names that occur in a text. */
  inText(text: string): string[] {
    const named = unique(wordsIn(text)).flatMap((word) => this.byWord.get(withoutHashes(word)) ?? []);
    return [...named, ...this.operators.filter((operator) => text.includes(operator))];
  }

  inDeclaration(declaration: Declaration): string[] {
    return remember(this.found, declaration, () =>
      this.inText(this.code.slice(declaration.start, declaration.end)),
    );
  }

  /** The bindings, instances and pragmas that mention any of these top-level names. */
  usersOf(names: string[]): Declaration[] {
    const users = (this.users ??= indexBy(this.declarations, (declaration) =>
      ['binding', 'instance', 'pragma'].includes(declaration.kind) ? this.inDeclaration(declaration) : [],
    ));
    return names.flatMap((name) => users.get(name) ?? []);
  }
}

/** Names are compared without trailing hashes, because without MagicHash `x#y` is a use of `x` and the operator `#`. */
function withoutHashes(word: string): string {
  return word.endsWith('#') ? word.replace(/#+$/, '') : word;
}

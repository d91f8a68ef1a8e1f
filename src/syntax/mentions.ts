import { indexBy, remember, unique } from '../collections';
import { wordsIn } from '../lexical';
import { isOperator } from '../types/type';
import type { Declaration } from './declarations';
import type { SourceModule } from './module';

/**
 * Which declarations spell which of a module's top-level names. Going by words finds too many uses and never
 * too few, also inside quasi-quotes, and is far quicker than a walk over the syntax tree.
 */
export class Mentions {
  private readonly byWord: Map<string, string[]>;
  private readonly operators: string[];
  private readonly found = new Map<Declaration, string[]>();
  private users: Map<string, Declaration[]> | undefined;

  constructor(private readonly module: SourceModule) {
    const names = unique(module.declarations.flatMap((declaration) => declaration.names));
    this.operators = names.filter(isOperator);
    this.byWord = indexBy(names, (name) => (isOperator(name) ? [] : [withoutHashes(name)]));
  }

  inText(text: string): string[] {
    const named = unique(wordsIn(text)).flatMap((word) => this.byWord.get(withoutHashes(word)) ?? []);
    return [...named, ...this.operators.filter((operator) => text.includes(operator))];
  }

  inDeclaration(declaration: Declaration): string[] {
    return remember(this.found, declaration, () => this.inText(this.module.codeOf(declaration)));
  }

  /** The declarations with code in them that mention a name that this one defines. */
  usersOf({ names }: Declaration): Declaration[] {
    const users = (this.users ??= indexBy(this.module.declarations, (declaration) =>
      ['binding', 'instance', 'pragma'].includes(declaration.kind) ? this.inDeclaration(declaration) : [],
    ));
    return names.flatMap((name) => users.get(name) ?? []);
  }
}

/** Without MagicHash, `x#y` applies the operator `#` to `x`. */
function withoutHashes(word: string): string {
  return word.endsWith('#') ? word.replace(/#+$/, '') : word;
}

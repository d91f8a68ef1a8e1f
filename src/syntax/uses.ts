import { indexBy } from '../collections';
import { wordsIn } from '../lexical';
import type { Declaration } from './declarations';
import type { Range } from './edits';
import type { SourceModule } from './module';
import { boundOnwards, boundThroughout } from './names';
import { type Node, rangeOf, trimmed } from './parse';
import { directivesIn } from './preprocessor';

/** A use of a name in an expression. The range includes its qualifier, backticks or parentheses. */
export interface Occurrence extends Range {
  qualifier?: string;
  /** The node that binds the name: a `local_binds` node, or one with a pattern. Missing for a top-level name. */
  binder?: Node;
  /** For an infix use, the section or the whole chain of operators around it, such as `a + b * c`. */
  chain?: Range;
  /** Whether it cannot be replaced with another expression, as in a quote or in the field pun `Point {x}`. */
  isOpaque: boolean;
}

const QUOTING = [
  'quote',
  'typed_quote',
  'th_quoted_name',
  'quoter',
  'splice',
  'top_splice',
  'foreign_export',
];

/** Finds where a module's code uses a name. */
export class Uses {
  private readonly mentions: Map<string, { node: Node; declaration: Declaration }[]>;
  private readonly unreadWords: Set<string>;

  /** `outsideMacros` is the text of the macros that the module gets from headers and flags. */
  constructor(
    private readonly module: SourceModule,
    outsideMacros: string,
  ) {
    const { declarations, program } = module;
    const code = declarations.filter(({ kind }) => !['header', 'import', 'signature'].includes(kind));
    const nodes = code.flatMap((declaration) =>
      (declaration.node?.descendantsOfType(['variable', 'operator']) ?? []).map((node) => ({
        node,
        declaration,
      })),
    );
    this.mentions = indexBy(nodes, ({ node }) => [module.codeOf(rangeOf(node))]);

    const unread = code.flatMap<Range>((declaration) => {
      const parts = declaration.node?.descendantsOfType(['quasiquote_body', 'pragma']);
      return (
        parts?.filter(({ text }) => !/^\{-#\s*(\w*INLIN|OPAQUE|SCC|DEPREC|WARN)/i.test(text)).map(rangeOf) ??
        declaration
      );
    });
    this.unreadWords = new Set([
      ...unread.flatMap((range) => module.wordsOf(range)),
      ...[...directivesIn(program), outsideMacros].flatMap(wordsIn),
    ]);
  }

  /**
   * Whether the name occurs in text that we cannot analyse: a quasi-quote, a RULES pragma, a macro or unparsed code.
   */
  mayHide(name: string): boolean {
    return this.unreadWords.has(name);
  }

  of(name: string, within?: Declaration): (Occurrence & { declaration: Declaration })[] {
    return (this.mentions.get(name) ?? []).flatMap(({ node, declaration }) => {
      const occurrence = (within ?? declaration) === declaration && this.occurrenceAt(node, name);
      return occurrence ? { ...occurrence, declaration } : [];
    });
  }

  private occurrenceAt(node: Node, name: string): Occurrence | undefined {
    const path = pathUp(node);
    const isOpaque = path.some(({ type }) => QUOTING.includes(type)) || isPun(path);
    if (!isOpaque && !isExpression(path)) return undefined;

    const qualifier = path[1]?.type === 'qualified' ? path[1].childForFieldName('module') : undefined;
    const depth = path.findIndex(
      ({ type }, index) => index > 0 && !/^(qualified|infix_id|prefix_id)$/.test(type),
    );
    const whole = path[depth - 1] ?? node;
    const isInfix = whole.type === 'infix_id' || (node.type === 'operator' && whole.type !== 'prefix_id');
    return {
      ...rangeOf(whole),
      qualifier: qualifier?.text.replace(/\.$/, ''),
      binder: qualifier ? undefined : enclosingBinder(path, name),
      chain: isInfix ? trimmed(this.module.code, rangeOf(chainAround(path.slice(depth)))) : undefined,
      isOpaque,
    };
  }
}

/** A node and its ancestors. */
function pathUp(node: Node): Node[] {
  const path = [node];
  for (let parent = node.parent; parent; parent = parent.parent) path.push(parent);
  return path;
}

function isPun([, parent, field]: Node[]): boolean {
  return parent?.type === 'field_name' && field?.type === 'field_update' && field.namedChildren.length === 1;
}

/**
 * Whether the first node of a path is in an expression, rather than in a pattern, a type or the name being defined.
 * The innermost ancestor that settles the question decides.
 */
function isExpression(path: Node[]): boolean {
  for (const [index, parent] of path.slice(1).entries()) {
    const isField = (name: string): boolean => parent.childForFieldName(name)?.id === path[index]?.id;
    if (parent.type === 'match' || isField('expression')) return true;
    if (['function', 'bind', 'signature', 'fixity', 'field_name'].includes(parent.type)) return false;
    if (['pattern', 'patterns', 'type'].some(isField)) return false;
  }
  return false;
}

function enclosingBinder(path: Node[], name: string): Node | undefined {
  for (const [index, scope] of path.slice(1).entries()) {
    const earlier = statementsBefore(scope, path[index] as Node);
    const binder = earlier.findLast((statement) => boundOnwards(statement).includes(name));
    const bindsItself = boundThroughout(scope).includes(name);
    if (binder ?? bindsItself) return (binder ?? scope).childForFieldName('binds') ?? binder ?? scope;
  }
  return undefined;
}

/** The statements, guards or qualifiers of `scope` whose bindings its `child` sees. */
function statementsBefore(scope: Node, child: Node): Node[] {
  if (['do', 'rec', 'guards', 'qualifiers'].includes(scope.type)) {
    return scope.namedChildren.filter(({ startIndex }) => startIndex < child.startIndex);
  }
  const list = scope.childForFieldName(scope.type === 'match' ? 'guards' : 'qualifiers');
  return list && list.id !== child.id ? list.namedChildren : [];
}

/**
 * The whole operator chain or section around an operator. tree-sitter ignores fixities, so a smaller `infix` node,
 * such as `a + b` in `a + b * c`, may not be a real subexpression.
 */
function chainAround(path: Node[]): Node {
  const end = path.findIndex(({ type }) => type !== 'infix' && type !== 'negation');
  return (path[end]?.type.endsWith('_section') ? path[end] : (path[end - 1] ?? path[0])) as Node;
}

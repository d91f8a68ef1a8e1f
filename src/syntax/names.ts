import { unique } from '../collections';
import type { Node } from './parse';

/** A name without the parentheses or backticks around it. */
export function bareName(text: string): string {
  return text.replace(/^[(`]\s*|\s*[)`]$/g, '');
}

/** The names that a function clause or a binding defines. */
export function definedNames(node: Node): string[] {
  const binder = binderOf(node);
  if (binder) return [bareName(binder.text)];
  const pattern = node.type === 'bind' && node.childForFieldName('pattern');
  return pattern ? patternVariables(pattern) : [];
}

/** The node of the name that a clause defines. A pattern binding such as `(a, b) = pair` has none. */
function binderOf(node: Node): Node | null {
  const name = node.childForFieldName('name');
  if (name || node.type === 'bind') return name;
  const head = node.firstNamedChild;
  if (head?.type === 'function_head_parens') return binderOf(head);
  return head?.type === 'infix' ? head.childForFieldName('operator') : null;
}

/** The names that a signature, or a pattern synonym's signature, is for. */
export function signedNameNodes(signature: Node): Node[] {
  const subject = signature.firstNamedChild;
  if (!subject) return [];
  return subject.type === 'binding_list' ? subject.childrenForFieldName('name') : [subject];
}

function patternVariables(pattern: Node): string[] {
  if (pattern.type === 'variable') return [pattern.text];
  if (pattern.type === 'field_pattern' && !pattern.childForFieldName('pattern')) {
    return pattern.descendantsOfType('variable').map((punned) => punned.text);
  }
  if (['view_pattern', 'signature', 'field_pattern'].includes(pattern.type)) {
    const inner = pattern.childForFieldName('pattern');
    return inner ? patternVariables(inner) : [];
  }
  return pattern.namedChildren.flatMap(patternVariables);
}

/**
 * The names that a declaration uses and does not bind itself, with their qualifiers. An unclear case counts as a use.
 */
export function freeNames(declaration: Node): string[] {
  const free: string[] = [];
  const binder = binderOf(declaration)?.id;
  const pending: [Node, string[]][] = [[declaration, []]];
  for (const [node, outer] of pending) {
    if (node.id === binder) continue;
    if (['variable', 'operator', 'constructor', 'constructor_operator'].includes(node.type)) {
      if (!outer.includes(node.text)) free.push(node.text);
    } else if (node.type === 'qualified') {
      free.push(node.text);
    } else if (node.type !== 'signature' || node.childForFieldName('expression')) {
      let bound = [...outer, ...boundThroughout(node)];
      for (const child of node.namedChildren) {
        const introduced = boundOnwards(child);
        if (introduced.length > 0) bound = [...bound, ...introduced];
        pending.push([child, bound]);
      }
    }
  }
  return unique(free);
}

/** The names that are in scope in the whole of a node, through its parameters or its `where` or `let` bindings. */
export function boundThroughout(node: Node): string[] {
  const parameters = [
    node.childForFieldName('patterns'),
    node.type === 'alternative' ? node.childForFieldName('pattern') : null,
    node.type === 'function' && node.firstNamedChild?.type === 'infix' ? node.firstNamedChild : null,
  ];
  return [
    ...parameters.flatMap((pattern) => (pattern ? patternVariables(pattern) : [])),
    ...localNames(node),
  ];
}

/** The names that a statement, qualifier or guard binds for the ones after it, such as `x` in `x <- getLine`. */
export function boundOnwards(node: Node): string[] {
  if (node.type === 'let') return localNames(node);
  const binds =
    ['generator', 'pattern_guard', 'bind'].includes(node.type) && node.childForFieldName('expression');
  const pattern = binds && node.childForFieldName('pattern');
  return pattern ? patternVariables(pattern) : [];
}

function localNames(node: Node): string[] {
  const bindings = node.childForFieldName('binds')?.namedChildren ?? [];
  return bindings.filter(isBinding).flatMap(definedNames);
}

export function isBinding(node: Node): boolean {
  return node.type === 'function' || node.type === 'bind';
}

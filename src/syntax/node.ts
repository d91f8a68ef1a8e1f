/**
 * A node of the syntax tree, as far as tree-sitter's native and WebAssembly bindings agree on it.
 * Two objects may stand for one node, so compare them by `id`. Indices count UTF-16 units.
 */
export interface Node {
  readonly id: number;
  readonly type: string;
  readonly text: string;
  readonly startIndex: number;
  readonly endIndex: number;
  readonly hasError: boolean;
  readonly parent: Node | null;
  readonly children: Node[];
  readonly namedChildren: Node[];
  readonly firstChild: Node | null;
  readonly firstNamedChild: Node | null;
  readonly lastNamedChild: Node | null;
  readonly previousNamedSibling: Node | null;
  childForFieldName(field: string): Node | null;
  childrenForFieldName(field: string): Node[];
  descendantsOfType(types: string | string[]): Node[];
  descendantForIndex(start: number, end?: number): Node;
}

/** Gives the root of a Haskell text's tree. */
export type Parse = (text: string) => Node;

/**
 * A node of the syntax tree, with the members that we use and that tree-sitter's native and WebAssembly bindings both
 * have. Two objects may represent the same node, so compare them by `id`. Indices count UTF-16 units.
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

/** Parses Haskell source and returns the root node. */
export type Parse = (text: string) => Node;

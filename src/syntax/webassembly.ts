import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Language, Parser, type Tree } from 'web-tree-sitter';
import type { Node, Parse } from './node';

const TREE_BYTES_PER_CHARACTER = 100;

const trees = new FinalizationRegistry<Tree>((tree) => tree.delete());

export async function loadWebAssembly(): Promise<Parse> {
  await Parser.init({ locateFile: () => locate('web-tree-sitter/tree-sitter.wasm') });
  const parser = new Parser();
  parser.setLanguage(await Language.load(locate('tree-sitter-haskell/tree-sitter-haskell.wasm')));
  return (text) => {
    const tree = parser.parse(text);
    if (!tree) throw new Error('tree-sitter gave no tree');
    // web-tree-sitter's types allow nulls in lists of nodes, but it never returns any.
    return withFinalizer(tree, text.length * TREE_BYTES_PER_CHARACTER).rootNode as Node;
  };
}

/**
 * WebAssembly memory is not garbage collected. This returns a proxy of the tree for its nodes to refer to, and deletes
 * the tree when the proxy is collected. The proxy holds an unused buffer of about the tree's size, so that the garbage
 * collector accounts for that memory and runs often enough.
 */
function withFinalizer(tree: Tree, bytes: number): Tree {
  const proxy = Object.create(tree, { ballast: { value: new ArrayBuffer(bytes) } }) as Tree;
  trees.register(proxy, tree);
  return proxy;
}

/** The build copies the `.wasm` files next to the bundle. When running from source, they are in their packages. */
function locate(file: string): string {
  const copy = fileURLToPath(new URL(basename(file), import.meta.url));
  return existsSync(copy) ? copy : createRequire(import.meta.url).resolve(file);
}

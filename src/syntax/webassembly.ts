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
    // Its types allow for nulls in lists of nodes, which never come.
    return withFinalizer(tree, text.length * TREE_BYTES_PER_CHARACTER).rootNode as Node;
  };
}

/**
 * WebAssembly's memory is freed by hand. This gives a stand-in for the nodes to hold, and frees the tree once that is
 * out of reach. Its ballast, which is never touched, tells the garbage collector how much is to be gained.
 */
function withFinalizer(tree: Tree, bytes: number): Tree {
  const proxy = Object.create(tree, { ballast: { value: new ArrayBuffer(bytes) } }) as Tree;
  trees.register(proxy, tree);
  return proxy;
}

/** The build puts a package's file beside the bundle. */
function locate(file: string): string {
  const copy = fileURLToPath(new URL(basename(file), import.meta.url));
  return existsSync(copy) ? copy : createRequire(import.meta.url).resolve(file);
}

import { createRequire } from 'node:module';
import type TreeSitter from 'tree-sitter';
import type Haskell from 'tree-sitter-haskell';
import { optionalDependencies } from '../../package.json';
import type { Parse } from './node';

interface Parser {
  parse: Parse;
  description: string;
}

const parser = await loadParser();

export const { parse } = parser;

/** Says which parser was loaded, for the editors' status reports. */
export function parserInUse(): string {
  return parser.description;
}

/** The native binding is faster, but it may be missing, or built for a newer system than this one. */
async function loadParser(): Promise<Parser> {
  try {
    return { parse: loadNative(), description: 'tree-sitter, native' };
  } catch (error) {
    const [why] = (error instanceof Error ? error.message : String(error)).trim().split('\n');
    const { loadWebAssembly } = await import('./webassembly');
    return {
      parse: await loadWebAssembly(),
      description: `tree-sitter, WebAssembly (the native binding did not load: ${why})`,
    };
  }
}

function loadNative(): Parse {
  const load = createRequire(import.meta.url);
  // If our version failed to install, Node may find the grammar's older peer dependency, which fails on long texts.
  const { version } = load('tree-sitter/package.json') as { version: string };
  const wanted = optionalDependencies['tree-sitter'];
  if (version.split('.')[1] !== wanted.split('.')[1]) throw new Error(`it is ${version}, not ${wanted}`);

  // Both ways save start-up time: `import` would scan these packages for their exports, and given the
  // grammar's node types, tree-sitter would generate a class for each.
  const native = new (load('tree-sitter') as typeof TreeSitter)();
  native.setLanguage({ ...(load('tree-sitter-haskell') as typeof Haskell), nodeTypeInfo: [] });
  return (text) => native.parse(text).rootNode;
}

import { MODULE_NAME } from '../../lexical';

/** GHC's report that it has begun to compile a module. */
export interface Compilation {
  module: string;
  index: number;
  total: number;
  /** Whether GHC generates byte code for the module, and does not only typecheck it. */
  isInterpreted: boolean;
}

const COMPILING = new RegExp(
  String.raw`^\[ *(?<index>\d+) of (?<total>\d+)\] Compiling (?<module>${MODULE_NAME})(?<rest>.*)`,
  'u',
);

/** `[  5 of 208] Compiling Text.Pandoc.Error ( src/Text/Pandoc/Error.hs, interpreted ) [Source file changed]` */
export function parseCompilation(line: string): Compilation | undefined {
  const { index, total, module, rest = '' } = COMPILING.exec(line)?.groups ?? {};
  if (module === undefined) return undefined;
  return {
    module,
    index: Number(index),
    total: Number(total),
    isInterpreted: rest.includes(', interpreted )'),
  };
}

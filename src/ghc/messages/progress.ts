import { MODULE_NAME } from '../../lexical';

/** GHC's report that it has begun to compile a module. */
export interface Compilation {
  module: string;
  index: number;
  total: number;
}

const COMPILING = new RegExp(
  String.raw`^\[ *(?<index>\d+) of (?<total>\d+)\] Compiling (?<module>${MODULE_NAME})`,
  'u',
);

/** `[  5 of 208] Compiling Text.Pandoc.Error ( src/Text/Pandoc/Error.hs, interpreted ) [Source file changed]` */
export function parseCompilation(line: string): Compilation | undefined {
  const { index, total, module } = COMPILING.exec(line)?.groups ?? {};
  return module === undefined ? undefined : { module, index: Number(index), total: Number(total) };
}

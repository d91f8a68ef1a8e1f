import { keepOptions } from '../ghc/arguments';
import { isModuleName } from '../lexical';

const MODE = /^(--interactive|--make|-[cex]|-(o|hi|stub|hie|dump|output)dir|-o|-ghci-script(=.*)?)$/;
const SOURCE = /^[^-].*\.l?hs(-boot)?$/;

/** A GHC command line without its mode, the modules that it would load and the folders that it would write to. */
export function plainFlags(args: string[]): string[] {
  return keepOptions(args, (flag) => !MODE.test(flag) && !SOURCE.test(flag) && !isModuleName(flag));
}

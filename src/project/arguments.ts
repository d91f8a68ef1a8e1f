import { keepOptions } from '../ghc/arguments';

const MODE = /^(--interactive|--make|-[cex]|-(o|hi|stub|hie|dump|output)dir|-o|-ghci-script(=.*)?)$/;
const SOURCE = /^\p{Lu}[\p{L}\p{N}_'.]*$|^[^-].*\.l?hs(-boot)?$/u;

/** A GHC command line without its mode, the modules that it would load and the folders that it would write to. */
export function plainFlags(args: string[]): string[] {
  return keepOptions(args, (flag) => !MODE.test(flag) && !SOURCE.test(flag));
}

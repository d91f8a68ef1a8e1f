const WRITES_TO = /^-((o|hi|stub|hie|dump|output)dir|ghci-script)$/;
const TAKES_VALUE =
  /^-(package(-id|-db|-env)?|(hide|ignore|plugin)-package(-id)?|this-unit-id|main-is|pgm\w+|opt[A-Za-z]|fplugin(-opt)?|framework|instantiated-with|this-component-id|[DUIlLx])$/;
const SOURCE = /^\p{Lu}[\p{L}\p{N}_'.]*$|\.l?hs(-boot)?$/u;

/** A GHC command line without its mode, the modules that it would load and the folders that it would write to. */
export function plainFlags(args: string[]): string[] {
  return args.filter((arg, index) => {
    const previous = args[index - 1] ?? '';
    if (WRITES_TO.test(arg) || WRITES_TO.test(previous) || arg === '--interactive' || arg === '--make') {
      return false;
    }
    return arg.startsWith('-') || TAKES_VALUE.test(previous) || !SOURCE.test(arg);
  });
}

const TAKES_VALUE = new RegExp(
  `^-(${[
    '(pgm|opt)(L|P|JSP|CmmP|F|c|cxx|a|l|lo|lc|lm|las|i|s|dll|windres|libtool|ar|otool|install_name_tool|ranlib)',
    '(hide-|ignore-|plugin-)?package(-id|-db|-env)?|(dis)?trust|this-(unit-id|component-id|package-name)',
    '(o|hi|stub|hie|dump|output|tmp|hpc)dir|o|ohi|dyno|dynohi|(dyn)?(o|hi)suf|hiesuf|ddump-file-prefix',
    'main-is|with-rtsopts|haddock-opts|fplugin(-opt)?|framework(-path)?|instantiated-with|dylib-install-name',
    'ghci-script|interactive-print|ghcversion-file|working-dir|(hidden|reexported)-module|[exH]',
  ].join('|')})$`,
);

/**
 * Groups GHC's arguments into options: a flag with its value, a run from `+RTS` to `-RTS`, or a single word.
 * A value can look like a flag, as in `-optc -O2`, so arguments cannot be judged one by one.
 */
export function optionsOf<Word>(words: Word[], textOf: (word: Word) => string): [Word, ...Word[]][] {
  const options: [Word, ...Word[]][] = [];
  for (const word of words) {
    const last = options.at(-1);
    if (last && isUnfinished(last.map(textOf))) last.push(word);
    else options.push([word]);
  }
  return options;
}

/** Filters a command line by each option's flag. A value is kept or dropped with its flag. */
export function keepOptions(args: string[], shouldKeep: (flag: string) => boolean): string[] {
  return optionsOf(args, (arg) => arg)
    .filter(([flag]) => shouldKeep(flag))
    .flat();
}

function isUnfinished([flag = '', ...values]: string[]): boolean {
  return flag === '+RTS' ? values.at(-1) !== '-RTS' : values.length === 0 && TAKES_VALUE.test(flag);
}

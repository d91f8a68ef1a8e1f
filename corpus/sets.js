/** Each library has the name that Debian gives it in `libghc-NAME-dev`. No library is in both sets. */
export const SETS = {
  /** The wording rules were tuned on these. */
  tuned: [
    ...['fgl', 'hscolour', 'hspec-core', 'hunit', 'irc', 'missingh', 'numbers', 'optparse-applicative'],
    ...['pipes', 'polyparse', 'safe', 'smallcheck', 'split', 'tagsoup', 'xml'],
  ],
  /** These show how well the rules carry over to other code. */
  untuned: [
    ...['cassava', 'config-ini', 'dlist', 'doctemplates', 'errors', 'filemanip', 'foldl'],
    ...['hackage-security', 'haskell-lexer', 'hsyaml', 'language-javascript', 'parsers', 'pretty-show'],
    ...['prettyprinter', 'regex-applicative', 'shelly', 'tasty', 'terminal-size', 'uri-bytestring'],
    ...['xmlgen', 'yaml'],
  ],
};

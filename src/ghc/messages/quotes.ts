/**
 * In a locale without `‘’` and `•`, GHC writes `` `x' `` and `*`. It leaves a text unquoted if that starts or ends with
 * a prime. This rewrites such a message as GHC writes it elsewhere, so that the other readers know just one style.
 */
export function withUnicodeQuotes(message: string): string {
  if (/[‘•]/.test(message)) return message;
  return (
    message
      .replace(/^( ?)\* (?!->)/gm, '$1• ')
      // These texts reach to the end of their line, so they may have any number of primes.
      .replace(/(standing for\s+|Not in scope: (?:[a-z]+ ){2,})(?:`(.*)'|(.*))$/gm, '$1‘$2$3’')
      .replace(/(?<![\w`])`(?![\w.']+`)(.+?)'(?![\w'])/g, '‘$1’')
      .replace(/(?<=^(?:\s*|• )(?:Where: )?(?:\S+, )*)(\w[\w']*')(?=(?:, \S+)* (?:is|are) )/gm, '‘$1’')
  );
}

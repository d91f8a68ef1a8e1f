import { AddsigError } from '../../errors';

export function notUnderstood(output: string): AddsigError {
  const quoted = output.trim().slice(0, 2000) || '(nothing)';
  return new AddsigError(
    'unexpected-output',
    `addsig does not understand this GHCi's output; please report it with your GHC version:\n${quoted}`,
  );
}

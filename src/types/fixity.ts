export interface Fixity {
  /** As in `infixl`, `infixr` and `infix`. */
  side: 'l' | 'r' | '';
  precedence: number;
}

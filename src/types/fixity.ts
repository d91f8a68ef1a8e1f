import { transform, type Type } from './type';

export interface Fixity {
  /** As in `infixl`, `infixr` and `infix`. */
  side: 'l' | 'r' | '';
  precedence: number;
}

export const DEFAULT_FIXITY: Fixity = { side: 'l', precedence: 9 };

/** Looks up an operator's fixity, and returns undefined if it is unknown. */
export type FixityOf<Operator = Type> = (operator: Operator) => Fixity | undefined;

/**
 * Builds a tree from a flat chain such as `a + b * c`, using the fixities. Operator i is between operands i and i + 1.
 */
export function associate<Operand, Operator>(
  operands: Operand[],
  operators: Operator[],
  fixityOf: FixityOf<Operator>,
  combine: (left: Operand, operator: Operator, right: Operand) => Operand,
): Operand {
  const operandStack = operands.slice(0, 1);
  const operatorStack: (Fixity & { operator: Operator })[] = [];
  const reduceWhile = (bindsFirst: (earlier: Fixity) => boolean): void => {
    for (let top = operatorStack.at(-1); top && bindsFirst(top); top = operatorStack.at(-1)) {
      const [left, right] = operandStack.splice(-2) as [Operand, Operand];
      operandStack.push(combine(left, top.operator, right));
      operatorStack.pop();
    }
  };
  operators.forEach((operator, index) => {
    const next = fixityOf(operator) ?? DEFAULT_FIXITY;
    reduceWhile(
      ({ precedence }) =>
        precedence > next.precedence || (precedence === next.precedence && next.side !== 'r'),
    );
    operatorStack.push({ ...next, operator });
    operandStack.push(operands[index + 1] as Operand);
  });
  reduceWhile(() => true);
  return operandStack[0] as Operand;
}

/**
 * Nests operator chains so that each operator has two operands, as GHC prints them: `a + b * c` becomes `a + (b * c)`.
 */
export function nestOperators(type: Type, fixityOf: FixityOf): Type {
  return transform(type, (part) => {
    if (part.kind !== 'infix') return part;
    const every = (parity: number): Type[] => part.parts.filter((_, index) => index % 2 === parity);
    return associate(every(0), every(1), fixityOf, (...parts): Type => ({ kind: 'infix', parts }));
  });
}

/** The inverse of `nestOperators`: flattens chains, keeping only the parentheses that the fixities require. */
export function chainOperators(type: Type, fixityOf: FixityOf): Type {
  const chainFixities = new Map<Type, Fixity | undefined>();
  return transform(type, (part) => {
    if (part.kind !== 'infix' || part.parts.length !== 3) return part;
    const [left, operator, right] = part.parts as [Type, Type, Type];
    const outer = fixityOf(operator);
    const spliced = (operand: Type, side: Fixity['side']): Type[] => {
      const inner = chainFixities.get(operand);
      if (operand.kind !== 'infix' || !inner || !outer) return [operand];
      const chains = inner.precedence === outer.precedence && inner.side === side && outer.side === side;
      return chains || inner.precedence > outer.precedence ? operand.parts : [operand];
    };
    const chain: Type = { kind: 'infix', parts: [...spliced(left, 'l'), operator, ...spliced(right, 'r')] };
    chainFixities.set(chain, outer);
    return chain;
  });
}

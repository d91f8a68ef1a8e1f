import { groupBy } from '../collections';
import { keyOf } from '../scope/namespace';
import { applicationOf } from '../types/application';
import { bodyOf } from '../types/tidy';
import { type Name, parametersAndResult, partsOf, type Type } from '../types/type';
import { conventionalVariables, type VariableScope } from '../types/variables';
import type { Evidence } from './evidence';
import type { Neighbour } from './neighbours';

/** A type variable's position as an argument of a type or class, such as `k` in `Map k v`. */
interface Role {
  variable: string;
  head: Name;
  index: number;
}

/**
 * Names each type variable as the neighbouring signatures do in the same role, or else as the declaration of
 * the type or class does.
 */
export function nameVariables(
  type: Type,
  { neighbours, synonymTable }: Evidence,
  scope?: VariableScope,
): Type {
  const roles = groupBy(rolesIn(type), ({ variable }) => variable);
  if (roles.size === 0) return conventionalVariables(type, scope);
  const theirs = groupBy(
    neighbours.flatMap((neighbour) => rolesIn(neighbour.type)),
    roleKey,
  );
  const rolesOf = (variable: string): Role[] => roles.get(variable) ?? [];
  return conventionalVariables(type, scope, {
    neighbours: (variable) =>
      byFrequency(
        rolesOf(variable)
          .flatMap((role) => theirs.get(roleKey(role)) ?? [])
          .map((role) => role.variable),
      ).slice(0, 1),
    declarations: (variable) =>
      byFrequency(
        rolesOf(variable).flatMap(
          ({ head, index }) => synonymTable.definitionOf(head)?.parameters[index] ?? [],
        ),
      ),
  });
}

function rolesIn(type: Type): Role[] {
  return partsOf(type).flatMap((part) => {
    const { head, args } = applicationOf(part);
    return args.flatMap((arg, index) =>
      head.kind === 'name' && arg.kind === 'variable' ? { variable: arg.name, head, index } : [],
    );
  });
}

function roleKey({ head, index }: Role): string {
  return `${keyOf(head)} ${index}`;
}

function byFrequency<Item>(items: Item[]): Item[] {
  const groups = [...groupBy(items, (item) => item)];
  return groups.sort(([, left], [, right]) => right.length - left.length).map(([item]) => item);
}

/**
 * Puts redundant parentheses around the result, as in `(a -> b) -> ([a] -> [b])`, if the nearest signature of
 * the same shape has them.
 */
export function groupResult(type: Type, neighbours: Neighbour[]): Type {
  if (type.kind === 'context') return { ...type, body: groupResult(type.body, neighbours) };
  const shapeOf = (whole: Type): string =>
    parametersAndResult(bodyOf(whole))
      .map(({ kind }) => Number(kind === 'function'))
      .join('');
  const model = neighbours.find((one) => shapeOf(one.type) === shapeOf(type));
  const group = (part: Type, count: number): Type => {
    if (part.kind !== 'function') return part;
    return count > 0
      ? { ...part, to: group(part.to, count - 1) }
      : { kind: 'brackets', opening: '(', separator: ',', items: [part] };
  };
  const count = model?.groupsAfter;
  return count !== undefined && shapeOf(type)[count - 1] === '1' ? group(type, count) : type;
}

import type { Input, InputShape } from '../../program/index.ts';
import { isTable, type Value } from '../value.ts';

/** What to mask of an input's value. Its secret parts are found only once it has been converted. */
export function secretsOfInput(input: Input, value: Value): Value {
  if (input.secretInParts) return secretParts({ ...input, secret: false }, value);
  return input.secret ? value : undefined;
}

function secretParts({ secret, items, properties = {} }: InputShape, value: Value): Value[] {
  if (secret) return [value];
  if (Array.isArray(value)) return items ? value.flatMap((item) => secretParts(items, item)) : [];
  return isTable(value) ? Object.entries(properties).flatMap(([name, shape]) => secretParts(shape, value[name])) : [];
}

export const innerShapes = ({ items, properties = {} }: InputShape): InputShape[] => [
  ...(items ? [items] : []),
  ...Object.values(properties),
];

export const hasSecretPart = (shape: InputShape): boolean =>
  innerShapes(shape).some((inner) => inner.secret || hasSecretPart(inner));

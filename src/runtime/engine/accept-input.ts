import type { Input } from '../../program/index.ts';
import { convertInput } from '../../values/input.ts';
import { secretsOfInput } from '../../values/secrets/parts.ts';
import type { Value } from '../../values/value.ts';
import type { Frame } from './frame.ts';

/** Checks a value against its declaration, and masks it if it is a secret. */
export function acceptInput(input: Input, value: Value, { run }: Frame): Value {
  run.addSecret(secretsOfInput(input, value));
  const converted = convertInput(input, value, { home: run.home });
  run.addSecret(secretsOfInput(input, converted));
  return converted;
}

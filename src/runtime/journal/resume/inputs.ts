import type { Entry, Input } from '../../../program/index.ts';
import { inputsOf, promptsOf } from '../../../program/walk.ts';
import type { GivenInput } from '../../../values/given-input.ts';
import type { Run } from '../../engine/frame.ts';
import { givenValue } from '../../inputs/given.ts';

export const allInputs = (entry: Entry, { program }: Run): Input[] => [
  ...program.inputs,
  ...inputsOf(entry),
  ...promptsOf(entry),
];

export const givenNow = (input: Input, { options }: Run): GivenInput | undefined =>
  givenValue(input, { given: options.inputs ?? [], env: options.env });

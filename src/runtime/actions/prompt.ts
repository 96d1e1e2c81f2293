import type { PromptAction } from '../../program/index.ts';
import { convertInput } from '../../values/input.ts';
import { secretsOfInput } from '../../values/secrets/parts.ts';
import { toText } from '../../values/text.ts';
import type { Value } from '../../values/value.ts';
import type { ActionResult, Prepare } from '../engine/action-context.ts';
import { givenValue } from '../inputs/given.ts';
import { askInput } from '../inputs/resolve.ts';

/** Takes a given value, or else asks, or else takes its default. */
export const prepare: Prepare<PromptAction> = ({ input }, context) => {
  const { home, masker } = context;
  const sources = context.inputSources();
  const given = givenValue(input, sources);
  const answer = (): Value | Promise<Value> => {
    if (given) return convertInput(input, given.value, { home, origin: given.origin });
    const value = (input.default && context.value(input.default)) ?? undefined;
    if (!sources.ask && (value !== undefined || input.optional))
      return convertInput(input, value, { home, origin: 'its default' });
    return askInput(input, sources, value === undefined ? undefined : { value, shown: masker.mask(toText(value)) });
  };
  const ask = async (): Promise<ActionResult> => {
    const value = await answer();
    context.addSecret(secretsOfInput(input, value));
    context.assign(input.name, value);
    return {};
  };
  return {
    detail: given ? `${input.written} is given by ${given.origin}` : `ask for ${input.written}`,
    onlySetsValues: given !== undefined,
    perform: ask,
    check: ask,
  };
};

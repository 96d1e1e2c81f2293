import type { SetAction } from '../../program/index.ts';
import { UnknownValue } from '../../values/context.ts';
import type { Prepare } from '../engine/action-context.ts';

export const prepare: Prepare<SetAction> = ({ variables }, context) => ({
  onlySetsValues: true,
  async perform() {
    for (const { name, value } of variables) {
      try {
        context.assign(name, context.value(value));
      } catch (error) {
        if (!(error instanceof UnknownValue)) throw error;
        context.assignUnknown(name);
      }
    }
    return {};
  },
});

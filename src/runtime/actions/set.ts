import type { SetAction } from '../../program/index.ts';
import { UnknownValue } from '../../values/context.ts';
import { knownValueIn } from '../engine/frame-values.ts';
import type { Prepare } from './context.ts';

export const prepare: Prepare<SetAction> = ({ variables }, { frame, assign }) => ({
  harmless: true,
  async perform() {
    for (const { name, value } of variables) {
      const known = knownValueIn(frame, value);
      if (known instanceof UnknownValue) frame.scope.assign(name, new UnknownValue(name));
      else assign(name, known);
    }
    return {};
  },
});

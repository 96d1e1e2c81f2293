import type { SetAction } from '../../../../program/index.ts';
import { slotOf } from '../words.ts';
import type { Emit } from './emit.ts';

export const emit: Emit<SetAction> = ({ variables }, code) => {
  code.run('begin_harmless');
  for (const { name, value } of variables) {
    code.result(value, `or_unknown_slot ${slotOf(name)}`);
    code.line(`set_output ${slotOf(name)} "$_r"`);
  }
};

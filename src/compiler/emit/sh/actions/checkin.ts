import type { CheckinAction } from '../../../../program/index.ts';
import { quote } from '../words.ts';
import type { Emit } from './emit.ts';

export const emit: Emit<CheckinAction> = ({ provider, hosts }, code) => {
  code.run('check_in', quote(provider), ...(hosts ? [code.value(hosts)] : []));
};

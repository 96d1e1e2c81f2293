import { RunError } from '../errors.ts';
import type { ExitAction } from '../program/index.ts';
import { bytesOf } from '../values/bytes.ts';
import { toInteger } from '../values/convert.ts';
import type { Prepare } from './context.ts';

export const prepare: Prepare<ExitAction> = (action, context) => {
  const code = toInteger(context.value(action.code), 'the exit code');
  // The system keeps only the low byte, so 256 would report success.
  if (code < 0 || code > 255) throw new RunError(`the exit code must be from 0 to 255, not ${code}`);
  const message = action.message && context.text(action.message);
  return {
    detail: `exit ${code}`,
    async perform() {
      if (message) await context.output('stderr', bytesOf(`${message}\n`));
      return { exit: code };
    },
  };
};

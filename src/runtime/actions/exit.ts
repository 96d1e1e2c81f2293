import type { ExitAction } from '../../program/index.ts';
import { bytesOf } from '../../values/bytes.ts';
import { toExitCode } from '../../values/settings.ts';
import type { Prepare } from '../engine/action-context.ts';

export const prepare: Prepare<ExitAction> = (action, context) => {
  const code = toExitCode(context.value(action.code), 'the exit code');
  const message = action.message && context.text(action.message);
  return {
    detail: `exit ${code}`,
    async perform() {
      if (message) await context.output('stderr', bytesOf(`${message}\n`));
      return { exit: code };
    },
  };
};

import type { ExitAction } from '../../program/index.ts';
import { bytesOf } from '../../values/bytes.ts';
import { toExitCode } from '../../values/settings.ts';
import type { ActionResult, Prepare } from '../engine/action-context.ts';

export const prepare: Prepare<ExitAction> = (action, context) => {
  const code = toExitCode(context.value(action.code), 'the exit code');
  const message = action.message && context.text(action.message);
  const exit = async (): Promise<ActionResult> => {
    if (message) await context.output('stderr', bytesOf(`${message}\n`));
    return { exit: code };
  };
  // A check ends here too, or it would name changes that the run never comes to.
  return { detail: `exit ${code}`, perform: exit, check: exit };
};

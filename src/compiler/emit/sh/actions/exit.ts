import type { ExitAction } from '../../../../program/index.ts';
import type { Emit } from './emit.ts';

export const emit: Emit<ExitAction> = ({ code: status, message }, code) =>
  code.run('run_exit', code.value(status), ...(message ? [code.text(message)] : []));

import type { PrintAction } from '../../../../program/index.ts';
import type { Emit } from './emit.ts';

export const emit: Emit<PrintAction> = ({ text, stderr }, code) =>
  code.run('run_print', stderr ? 'stderr' : 'stdout', code.text(text));

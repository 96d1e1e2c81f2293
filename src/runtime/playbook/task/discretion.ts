import { str } from '../../../jinja/values/print.ts';
import type { ModuleResult } from '../../../playbook/modules/definition.ts';
import type { HostValues } from '../../../playbook/variables/index.ts';
import type { StepFault } from '../../engine/outcome.ts';
import { helpInPlaybook } from './login-help.ts';

const NO_LOG = 'hidden by `no_log`';
const LAST_LINES = 20;

/** What may be shown of one task. */
export class Discretion {
  /** Until `no_log` has been worked out, it counts as set. */
  hasNoLog = true;

  constructor(private readonly values: HostValues) {}

  /** Its result is not stored, and it shows no diff, which may hold an older secret that nothing masks. */
  get isSecret(): boolean {
    return this.hasNoLog || this.values.hasReadSecret;
  }

  /** Also without the secrets that are too short to be masked all through the run. */
  shown(text: string): string {
    return this.hasNoLog ? `(${NO_LOG})` : str(this.values.masked(text));
  }

  /** With the end of what its command has printed. A host that cannot be reached has not seen the task. */
  fault(fault: StepFault, { rc, stdout, stderr }: ModuleResult): StepFault {
    const help = fault.help && helpInPlaybook(fault.help);
    if (fault.isHostError) return { ...fault, help };
    if (this.hasNoLog) return { message: `the task failed, and the cause is ${NO_LOG}` };
    const exitCode = typeof rc === 'number' ? rc : undefined;
    const cause = fault.message === 'non-zero return code' ? `the command exited with code ${rc}` : fault.message;
    const output = this.shown(`${stderr || stdout || fault.stderr || ''}`.trimEnd());
    const lastLines = output && !cause.includes(output) ? output.split('\n').slice(-LAST_LINES) : [];
    const message = [this.shown(cause), ...lastLines].join('\n');
    return { ...fault, message, help: help && this.shown(help), exitCode, stderr: undefined };
  }
}

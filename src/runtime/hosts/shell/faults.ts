import { Missing, RunError } from '../../../values/errors.ts';
import type { Job } from '../machine.ts';

/** What a session means by the message `fault`. */
export function faultError(fault: string, { cwd, detach }: Job, place: string): RunError {
  if (fault === 'missing') {
    return new Missing(`the folder \`${cwd}\` does not exist on ${place}`, 'create it first, or correct `cwd`');
  }
  if (fault === 'closed') return new RunError(`the folder \`${cwd}\` on ${place} is closed to this user`);
  if (fault === 'log') {
    return new RunError(
      `the log file \`${detach}\` cannot be written on ${place}`,
      'give `detach` a file in a folder that exists and that this user can write',
    );
  }
  return new RunError(
    `the script is a compiled program, and ${place} has no temporary folder that lets programs run`,
    'upload it with `sftp_copy`, and run it from there',
  );
}

import { RunError } from '../values/errors.ts';
import { systemReason } from '../values/system-reason.ts';

/** Undefined when there is no such file; any other fault must not pass for that. */
export function look<Result>(path: string, action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw new RunError(`cannot read ${path}: ${systemReason(error)}`);
  }
}

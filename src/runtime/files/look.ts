import { RunError } from '../errors.ts';

/** The system's words for a failed file operation, without its code and path. */
export const reasonOf = (error: unknown): string => (error as Error).message.replace(/^\w+: |, \w+( '.*)?$/gs, '');

/** Undefined when there is no such file; any other fault must not pass for that. */
export function look<Result>(path: string, action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw new RunError(`cannot read ${path}: ${reasonOf(error)}`);
  }
}

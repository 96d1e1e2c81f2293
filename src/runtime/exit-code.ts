import { constants } from 'node:os';

/** What a shell reports for a process that this signal ended. Any other reason to stop counts as Ctrl-C. */
export function exitCodeOf(signal: unknown): number {
  const numbers: Record<string, number | undefined> = { ...constants.signals };
  return 128 + (numbers[String(signal)] ?? constants.signals.SIGINT);
}

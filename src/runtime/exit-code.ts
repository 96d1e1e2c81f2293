import { constants } from 'node:os';

/** What a shell reports for a process that this signal ended. */
export const exitCodeOf = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

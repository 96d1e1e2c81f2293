import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { RunError } from '../../values/errors.ts';
import { systemReason } from '../../values/system-reason.ts';

/** Each call is one write at the file's end, so that several commands can share the file. */
export function appendToLog(path: string, lines: Buffer): void {
  try {
    appendFileSync(path, lines);
  } catch (error) {
    throw unwritable(path, error);
  }
}

export function createLog(path: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw unwritable(path, error);
  }
  appendToLog(path, Buffer.alloc(0));
}

const unwritable = (path: string, error: unknown): RunError =>
  new RunError(`cannot write the log ${path}: ${systemReason(error)}`);

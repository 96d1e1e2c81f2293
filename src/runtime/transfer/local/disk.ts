import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { bytesOf } from '../../../values/bytes.ts';
import { RunError } from '../../../values/errors.ts';
import { systemReason } from '../../../values/system-reason.ts';
import { temporaryName } from '../basics/paths.ts';

/** Does the work, and turns a fault of the file system into "cannot write PATH". */
export function writing<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof RunError ? error : new RunError(`cannot write ${path}: ${systemReason(error)}`);
  }
}

export const lookAt = (path: string): fs.Stats | undefined =>
  writing(path, () => fs.lstatSync(bytesOf(path), { throwIfNoEntry: false }));

export const temporaryBeside = (path: string): Buffer => bytesOf(`${dirname(path)}/${temporaryName()}`);

/** `copyFileSync` would set the mode, and remove the destination if that failed. */
export function overwrite(from: Buffer, to: Buffer): void {
  const chunk = Buffer.allocUnsafe(1024 * 1024);
  const source = fs.openSync(from, 'r');
  let target: number | undefined;
  try {
    target = fs.openSync(to, 'w');
    for (let length = fs.readSync(source, chunk); length > 0; length = fs.readSync(source, chunk)) {
      fs.writeFileSync(target, chunk.subarray(0, length));
    }
  } finally {
    fs.closeSync(source);
    if (target !== undefined) fs.closeSync(target);
  }
}

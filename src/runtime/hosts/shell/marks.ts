import { closeSync, openSync, readSync } from 'node:fs';

/** Text almost never ends in this byte, so a partial line is not held back as a possible start of a mark. */
export const MARK_START = '\x1e';

const NEWLINE = 0x0a;
const NOTHING = Buffer.alloc(0);
/** Far above any real message: past it the mark was not ours, and is output. */
const LONGEST_MESSAGE = 256 * 1024;

/** 96 random bits as hex, without the start-up cost of node:crypto. */
export function randomToken(): string {
  const bytes = Buffer.alloc(12);
  const source = openSync('/dev/urandom', 'r');
  readSync(source, bytes);
  closeSync(source);
  return bytes.toString('hex');
}

interface MarkListener {
  data(bytes: Buffer): void;
  message(text: string): void;
}

/** Parts a stream into raw bytes and the messages among them. A message is MARK_START, the token, text and a newline. */
export function splitMarks(token: string, listener: MarkListener): (chunk: Buffer) => void {
  const mark = Buffer.from(MARK_START + token);
  let held: Buffer = NOTHING;
  return (chunk) => {
    let rest = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    held = NOTHING;
    while (rest.length > 0) {
      const found = rest.indexOf(mark);
      const start = found >= 0 ? found : startOfCutMark(rest, mark);
      if (start > 0) listener.data(rest.subarray(0, start));
      const end = found >= 0 ? rest.indexOf(NEWLINE, start) : -1;
      if (end < 0) {
        if (rest.length - start > LONGEST_MESSAGE) listener.data(rest.subarray(start));
        else if (start < rest.length) held = rest.subarray(start);
        return;
      }
      listener.message(rest.toString('utf8', start + mark.length, end));
      rest = rest.subarray(end + 1);
    }
  };
}

/** Where the bytes end in the first part of a mark, or else their length. */
function startOfCutMark(bytes: Buffer, mark: Buffer): number {
  const tail = bytes.subarray(Math.max(0, bytes.length - mark.length + 1));
  const at = tail.lastIndexOf(mark[0] as number);
  const isCut = at >= 0 && tail.subarray(at).equals(mark.subarray(0, tail.length - at));
  return isCut ? bytes.length - tail.length + at : bytes.length;
}

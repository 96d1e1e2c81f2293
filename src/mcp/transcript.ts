import { Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import type { Listener } from '../runtime/events.ts';
import { Screen } from '../runtime/report/screen.ts';
import { textView } from '../runtime/report/text-view.ts';
import type { LogLevel } from '../values/display.ts';

const KEPT_BYTES = 64 * 1024;

/** The end of what the command line would have shown of a run. */
export class Transcript {
  readonly show: Listener;
  #chunks: Buffer[] = [];
  #held = 0;
  #total = 0;

  constructor(level: LogLevel) {
    const sink = new Writable({
      write: (data: Buffer, _, done) => {
        this.#add(data);
        done();
      },
    });
    this.show = textView(new Screen({ stdout: sink, stderr: sink }), { level });
  }

  get text(): string {
    const dropped = this.#total - KEPT_BYTES;
    const text = stripVTControlCharacters(this.#tail().toString()).trimEnd();
    return dropped > 0 ? `[the first ${dropped} bytes are left out]\n${text}` : text;
  }

  #add(data: Buffer): void {
    this.#chunks.push(data);
    this.#held += data.length;
    this.#total += data.length;
    if (this.#held < 2 * KEPT_BYTES) return;
    this.#chunks = [this.#tail()];
    this.#held = KEPT_BYTES;
  }

  #tail(): Buffer {
    return Buffer.concat(this.#chunks).subarray(-KEPT_BYTES);
  }
}

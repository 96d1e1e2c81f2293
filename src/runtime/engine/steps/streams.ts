import type { Step, Stream } from '../../../program/index.ts';
import { MAX_CAPTURE_BYTES } from '../../../program/limits.ts';
import { textOf } from '../../../values/bytes.ts';
import { RunError } from '../../../values/errors.ts';
import type { Masker } from '../../../values/secrets/masker.ts';
import type { Run } from '../frame.ts';
import type { StepProgress } from './progress.ts';

const TAIL_BYTES = 4096;

const isKept = ({ capture, extract, keeps }: Step, stream: Stream): boolean =>
  Boolean((capture && stream === 'stdout') || extract?.some(({ from }) => from === stream) || keeps?.includes(stream));

// A secret that is extracted cannot be masked before it is known, so its stream is not shown at all.
const isHidden = ({ capture, extract }: Step, stream: Stream): boolean =>
  Boolean((capture && stream === 'stdout') || extract?.some(({ from, secret }) => from === stream && secret));

/** One output stream of one attempt: shown, kept, both or neither, as the step says. */
export class StreamSink {
  /** Set once there was more output than may be kept. */
  overflow: RunError | undefined;
  /** Also gets what is shown. */
  onShown?: (data: Buffer) => void;
  #chunks: Buffer[] | undefined;
  readonly #masking: ReturnType<Masker['stream']> | undefined;
  #size = 0;
  #tail: Buffer = Buffer.alloc(0);

  constructor(
    private readonly stream: Stream,
    private readonly progress: StepProgress,
    private readonly run: Run,
    private readonly stop: (reason: RunError) => void,
  ) {
    this.#chunks = isKept(progress.step, stream) ? [] : undefined;
    this.#masking = isHidden(progress.step, stream) ? undefined : run.masker.stream();
  }

  write(data: Buffer): Promise<void> | void {
    this.keep(data);
    return this.#masking && this.#show(this.#masking.write(data));
  }

  keep(data: Buffer): void {
    if (!this.#chunks || this.overflow) return;
    this.#size += data.length;
    if (this.#size <= MAX_CAPTURE_BYTES) return void this.#chunks.push(data);
    this.#chunks.length = 0;
    this.overflow = new RunError(
      `its ${this.stream} is larger than the ${MAX_CAPTURE_BYTES / 2 ** 20} MiB that a step can capture`,
      'redirect the output to a file, and copy or fetch that',
    );
    this.stop(this.overflow);
  }

  end(): Promise<void> | void {
    return this.#masking && this.#show(this.#masking.end());
  }

  /** Without trailing newlines; empty unless the stream is kept. What comes later is not kept. */
  takeText(): string {
    const bytes = Buffer.concat(this.#chunks ?? []);
    this.#chunks = undefined;
    let end = bytes.length;
    while (bytes[end - 1] === 0x0a) end--;
    return textOf(bytes.subarray(0, end));
  }

  /** The end of what was shown. It is taken after masking, since a cut could leave half a secret. */
  tail(): string {
    return this.#tail.toString().trimEnd();
  }

  #show(data: Buffer): Promise<void> | void {
    if (data.length === 0) return;
    this.onShown?.(data);
    if (this.stream === 'stderr')
      this.#tail = Buffer.concat([this.#tail, data.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
    return this.run.emit({ type: 'output', step: this.progress.ref, stream: this.stream, data });
  }
}

import type { Capture, Extraction, Step, Stream } from '../../../program/index.ts';
import { UnknownValue } from '../../../values/context.ts';
import { fromText } from '../../../values/convert.ts';
import { RunError } from '../../../values/errors.ts';
import { toText } from '../../../values/text.ts';
import type { Table, Value } from '../../../values/value.ts';
import type { Frame } from '../frame.ts';
import { valueIn } from '../frame-values.ts';

/** The variables that a step takes from outside the run: from an output, or from an answer. */
export const capturedBy = ({ body, capture, extract = [] }: Step): { name: string; secret?: boolean }[] => [
  ...(capture ? [capture] : []),
  ...extract,
  ...(body.action === 'prompt' ? [body.input] : []),
];

/** The variables that one attempt at a step captures, extracts or sets. */
export class Outputs {
  readonly values: Table = Object.create(null);

  constructor(
    private readonly step: Step,
    private readonly frame: Frame,
  ) {}

  assign(name: string, value: Value, secret?: boolean): void {
    if (secret) this.frame.run.addSecret(value);
    this.values[name] = value;
    this.frame.scope.assign(name, this.frame.uncertain ? new UnknownValue(name) : value);
  }

  async takeStreams(read: (stream: Stream) => string): Promise<void> {
    const { capture, extract = [] } = this.step;
    if (capture) this.#take(capture, read('stdout'));
    for (const extraction of extract) await this.#extract(extraction, read(extraction.from));
  }

  async takeReturned(value: Value): Promise<void> {
    const { capture, extract = [] } = this.step;
    if (capture?.as && typeof value === 'string') this.#take(capture, value);
    else if (capture?.as)
      this.#take(capture, capture.as === 'lines' && Array.isArray(value) ? value.join('\n') : toText(value));
    else if (capture) this.assign(capture.name, value, capture.secret);
    for (const extraction of extract) await this.#extract(extraction, toText(value));
  }

  /** For a step that was passed over, or that failed in a run that goes on. */
  markUnknown(): void {
    for (const { name } of capturedBy(this.step)) this.frame.scope.assign(name, new UnknownValue(name));
  }

  #take({ name, as = 'string', secret }: Capture, text: string): void {
    if (secret) this.frame.run.addSecret(text);
    try {
      this.assign(name, fromText(text, as), secret);
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      // A parser's message quotes a part of the text, which masking would not recognise.
      throw new RunError(`cannot read ${name} as ${as}${secret ? '' : `: ${error.message}`}`, error.help);
    }
  }

  async #extract(extraction: Extraction, output: string): Promise<void> {
    const { name, from, secret, patterns } = extraction;
    const { search } = await import('./search.ts');
    let text = output;
    for (const [index, { pattern, flags }] of patterns.entries()) {
      const match = await search(new RegExp(pattern, flags), text, this.frame.signal);
      if (match) text = match[1] ?? match[0] ?? '';
      else if (!extraction.default) {
        const where = index === 0 ? from : 'what the pattern before it found';
        throw new RunError(
          `cannot extract ${name}: /${pattern}/ matches nothing in ${where}`,
          'give it a `default` if that may happen',
        );
      } else {
        const fallback = valueIn(this.frame, extraction.default);
        if (typeof fallback === 'string') this.#take(extraction, fallback);
        else this.assign(name, fallback, secret);
        return;
      }
    }
    this.#take(extraction, text);
  }
}

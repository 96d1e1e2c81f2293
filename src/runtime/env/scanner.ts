import { decodeText } from '../../files/decode.ts';
import { UsageError } from '../../values/errors.ts';

export type Warn = (message: string) => void;

/** A place in the text of an env file or a variable file. Its errors quote no value, which may be a secret. */
export class Scanner {
  position = 0;
  readonly text: string;

  constructor(
    bytes: Buffer,
    readonly shownAs: string,
    warn?: Warn,
  ) {
    const { text, encoding } = decodeText(bytes);
    if (encoding === 'windows-1252')
      warn?.(`${shownAs} is not UTF-8, so it was read as Windows-1252; save it as UTF-8`);
    this.text = text;
  }

  get done(): boolean {
    return this.position >= this.text.length;
  }

  /** The pattern must be sticky. */
  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    return pattern.exec(this.text)?.[0];
  }

  take(pattern: RegExp): string | undefined {
    const match = this.peek(pattern);
    this.position += match?.length ?? 0;
    return match;
  }

  /** Moves past blanks and a comment, and says whether the line ends there. */
  endsLine(): boolean {
    return this.take(/[ \t]*(?:#[^\n]*)?(?:\n|$)/y) !== undefined;
  }

  fail(problem: string, help?: string, position = this.position): never {
    const line = this.text.slice(0, position).split('\n').length;
    // Text pasted from a web page looks right and is not.
    const isPasted = this.text.split('\n', line).slice(-2).join().includes('\xa0');
    const advice = isPasted ? 'this line or the one above holds a no-break space; type a plain space there' : help;
    throw new UsageError(`${this.shownAs}:${line}: ${problem}`, advice);
  }
}

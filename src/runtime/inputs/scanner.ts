import { UsageError } from '../errors.ts';

/** A place in the text of an env file or a variable file. Its errors quote no value, which may be a secret. */
export class Scanner {
  position = 0;

  constructor(
    readonly text: string,
    readonly shownAs: string,
  ) {}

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
    throw new UsageError(`${this.shownAs}:${line}: ${problem}`, help);
  }
}

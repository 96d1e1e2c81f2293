import type { ShellScanner } from './scanner.ts';

/** What was read last. A `connector`, such as `&&` or `then`, must be followed by a command. */
type LastRead = 'separator' | 'connector' | 'simple command' | 'compound command';

interface OpenConstruct {
  opener: string;
  at: number;
  /** The words that may come next to carry it on or to close it. The last is the one to ask for. */
  awaited: string[];
}

const AWAITED_AFTER = new Map([
  ['if', ['then']],
  ['elif', ['then']],
  ['then', ['elif', 'else', 'fi']],
  ['else', ['fi']],
  ['for', ['do']],
  ['select', ['do']],
  ['while', ['do']],
  ['until', ['do']],
  ['do', ['done']],
  ['case', ['esac']],
  ['{', ['}']],
  ['(', [')']],
]);

const GOES_ON = /^(?:then|elif|else|fi|do|done|esac|[})])$/;

/**
 * Follows the tokens of one list of commands, and notes where bash would refuse it. Each method takes the token that
 * the scanner has just passed.
 */
export class CommandGrammar {
  readonly #open: OpenConstruct[] = [];
  #last: LastRead = 'separator';
  #connector = { text: '', at: 0 };

  constructor(private readonly scanner: ShellScanner) {}

  /** A word of a simple command, which began at `at`. */
  word(at: number): void {
    if (this.#last === 'compound command') this.#unexpected(this.scanner.text.slice(at, this.scanner.position));
    this.#last = 'simple command';
  }

  redirection(): void {
    if (this.#last !== 'compound command') this.#last = 'simple command';
  }

  /** `[[ … ]]` or `(( … ))`. */
  compoundCommand(): void {
    this.#last = 'compound command';
  }

  newline(): void {
    if (this.#last !== 'connector') this.#last = 'separator';
  }

  operator(text: string): void {
    const endsCaseItem = /^;[;&]/.test(text);
    const fits = endsCaseItem
      ? this.#open.at(-1)?.opener === 'case' && this.#last !== 'connector'
      : this.#last.endsWith('command');
    if (!fits) this.#unexpected(text);
    if (endsCaseItem || text === ';' || text === '&') this.#last = 'separator';
    else this.#needCommand(text);
  }

  /** A function's name and its `()`, which a body must follow. */
  functionHead(text: string): void {
    this.#needCommand(text);
  }

  /** A reserved word, or a bracket that opens or closes a subshell. */
  keyword(text: string): void {
    const at = this.scanner.position - text.length;
    const awaited = AWAITED_AFTER.get(text);
    if (GOES_ON.test(text)) this.#goOn(text, awaited);
    else if (this.#last.endsWith('command')) this.#unexpected(text);
    else if (awaited) this.#open.push({ opener: text, at, awaited });
    if (GOES_ON.test(text) && !awaited) this.#last = 'compound command';
    else if (awaited && text !== 'case') this.#needCommand(text);
    else this.#last = 'separator';
  }

  end(): void {
    const innermost = this.#open.at(-1);
    const { text, at } = this.#connector;
    if (innermost) this.scanner.noteFault(innermost.at, innermost.opener, innermost.awaited.at(-1));
    else if (this.#last === 'connector') this.scanner.noteFault(at, text, 'command');
  }

  #goOn(text: string, awaited: string[] | undefined): void {
    const innermost = this.#open.at(-1);
    if (this.#last === 'connector' || !innermost?.awaited.includes(text)) this.#unexpected(text);
    else if (awaited) innermost.awaited = awaited;
    else this.#open.pop();
  }

  #needCommand(text: string): void {
    this.#last = 'connector';
    this.#connector = { text, at: this.scanner.position - text.length };
  }

  #unexpected(text: string): void {
    this.scanner.noteFault(this.scanner.position - text.length, text);
  }
}

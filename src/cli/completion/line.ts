import { expandHome } from '../../files/home.ts';
import type { RunArguments } from '../../runtime/cli/arguments.ts';
import type { Flag } from '../../usage/flags.ts';

const WORD = /(?:[^\s'"\\]|\\.?|'[^']*'?|"(?:[^"\\]|\\.?)*"?)+/gs;
const QUOTING = /\\(.?)|'([^']*)'?|"((?:[^"\\]|\\.?)*)"?/gs;

/** The words of a line that is still being typed. The last is the one at the cursor, and may be empty. */
export function splitLine(line: string): string[] {
  // A further letter either ends the last word or, after a space, is a new one.
  const words = (`${line}x`.match(WORD) ?? []).map((word) =>
    word.replace(QUOTING, (_, escaped, single, double) => escaped ?? single ?? double.replace(/\\(["\\$`])/g, '$1')),
  );
  return [...words.slice(0, -1).map(expandHome), words.at(-1)?.slice(0, -1) ?? ''];
}

export interface Typed extends Pick<RunArguments, 'words' | 'flags'> {
  /** The option whose value comes next. */
  pending?: Flag;
}

export const flagNamed = (word: string, known: Flag[]): Flag | undefined =>
  known.find(({ name, alias = name, short }) => [`--${name}`, `--${alias}`, short && `-${short}`].includes(word));

/** Unlike the real parser, this passes over mistakes. */
export function readTyped(argv: string[], known: Flag[]): Typed {
  const typed: Typed = { words: [], flags: {} };
  for (const word of argv.flatMap((each) => /^(--[^=]+)=(.*)/s.exec(each)?.slice(1) ?? each)) {
    const { pending } = typed;
    const flag = flagNamed(word, known);
    typed.pending = flag?.value ? flag : undefined;
    if (flag) typed.flags[flag.name] ??= [];
    else if (pending) typed.flags[pending.name]?.push(word);
    else if (!word.startsWith('-')) typed.words.push(word);
  }
  return typed;
}

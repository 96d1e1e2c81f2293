interface SplitWord {
  text: string;
  start: number;
  end: number;
}

/** Splits as Python's `shlex` does, which is how Ansible reads a host line and ssh's arguments. None if a quote is open. */
export function splitWords(line: string): SplitWord[] | undefined {
  const words: SplitWord[] = [];
  let word: SplitWord | undefined;
  let quote = '';
  for (let at = 0; at < line.length; at++) {
    const character = line.charAt(at);
    if (!quote && character === '#') break;
    if (!quote && /\s/.test(character)) {
      word = undefined;
      continue;
    }
    if (!word) {
      word = { text: '', start: at, end: at };
      words.push(word);
    }
    if (character === quote) quote = '';
    else if (!quote && `"'`.includes(character)) quote = character;
    else if (character === '\\' && (!quote || (quote === '"' && /["\\]/.test(line.charAt(at + 1)))))
      word.text += line.charAt(++at);
    else word.text += character;
    word.end = at + 1;
  }
  return quote ? undefined : words;
}

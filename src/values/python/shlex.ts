const PART = /\s+|'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|[^\s'"\\]+/gsy;

/** The words of a command line, as `shlex.split` finds them. Nothing if a quote is left open. */
export function splitWords(line: string): string[] | undefined {
  const words: string[] = [];
  let [read, isInWord] = [0, false];
  for (const [part, single, double, escaped] of line.matchAll(PART)) {
    read += part.length;
    const isSpace = /^\s/.test(part);
    const text = single ?? double?.replace(/\\(["\\])/g, '$1') ?? escaped ?? part;
    if (!isSpace) words.push((isInWord ? words.pop() : '') + text);
    isInWord = !isSpace;
  }
  return read === line.length ? words : undefined;
}

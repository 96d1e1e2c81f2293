const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/sy;
const COMMENT = /\/\*.*?\*\//sy;
const REGEX = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
const TEMPLATE_TEXT = /(?:[^`\\$]|\\.|\$(?!\{))*(?:`|\$\{)/sy;

/**
 * The index of the `}}` that closes a `${{`, or -1. `start` is the index of that `${{`, or of what follows it.
 * A quote or brace that never closes hides no `}}`, so that the parser can name the real mistake.
 */
export function expressionEnd(text: string, start: number): number {
  const first = text.startsWith('${{', start) ? start + 3 : start;
  const open: ('brace' | 'template')[] = [];
  let afterOperand = false;
  for (let index = first; index < text.length; ) {
    const char = text.charAt(index);
    const matched = (pattern: RegExp, from = index): number | undefined => {
      pattern.lastIndex = from;
      return pattern.test(text) ? pattern.lastIndex : undefined;
    };
    if (open.length === 0 && text.startsWith('}}', index)) return index;
    let end: number | undefined;
    if (char === '"' || char === "'") end = matched(STRING);
    else if (char === '/') end = matched(COMMENT) ?? (afterOperand ? undefined : matched(REGEX));
    else if (char === '{') open.push('brace');
    else if (char === '`' || (char === '}' && open.pop() === 'template')) {
      end = matched(TEMPLATE_TEXT, index + 1);
      if (end && text[end - 1] === '{') open.push('template');
    }
    if (/\S/.test(char)) afterOperand = end ? text[end - 1] !== '{' : /[\w$)\]}\P{ASCII}]/u.test(char);
    index = end ?? index + 1;
  }
  return text.indexOf('}}', first);
}

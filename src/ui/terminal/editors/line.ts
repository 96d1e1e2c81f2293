import type { Key } from '../keys.ts';
import { graphemes } from '../text.ts';

interface Edit {
  text: string;
  /** In graphemes, counted back from the end. */
  behind: number;
}

/** The text on either side of the cursor. */
export function around({ text, behind }: Edit): [string[], string[]] {
  const all = graphemes(text);
  const at = Math.max(0, all.length - behind);
  return [all.slice(0, at), all.slice(at)];
}

/** A line after a key, with the usual keys of a shell. */
export function editLine(edit: Edit, key: Key): Edit {
  const [before, after] = around(edit);
  const of = (left: string[], right: string[]): Edit => ({ text: [...left, ...right].join(''), behind: right.length });
  if (key.text !== undefined) return of([...before, key.text], after);
  switch (key.name) {
    case 'left':
      return of(before.slice(0, -1), [...before.slice(-1), ...after]);
    case 'right':
      return of([...before, ...after.slice(0, 1)], after.slice(1));
    case 'home':
    case 'ctrl+a':
      return of([], [...before, ...after]);
    case 'end':
    case 'ctrl+e':
      return of([...before, ...after], []);
    case 'backspace':
      return of(before.slice(0, -1), after);
    case 'delete':
      return of(before, after.slice(1));
    case 'ctrl+w':
      return of([before.join('').replace(/[^\s/,]*[\s/,]*$/, '')], after);
    case 'ctrl+u':
      return of([], after);
    case 'ctrl+k':
      return of(before, []);
    default:
      return edit;
  }
}

/** Source to lay out: text as it is, or items that go on one line when they fit and otherwise on a line each. */
export type Layout = string | LayoutGroup;

interface LayoutGroup {
  open: string;
  items: Layout[];
  close: string;
  separator: string;
  /** A line over the group. */
  comment?: string;
  /** Its length on one line. */
  width: number;
}

const LINE_WIDTH = 120;

const widthOf = (code: Layout): number => (typeof code === 'string' ? code.length : code.width);

export function group(open: string, items: Layout[], close: string, comment?: string): LayoutGroup {
  const width = items.reduce((sum, item) => sum + widthOf(item) + 2, open.length + close.length + 2);
  return { open, items, close, separator: ',', comment, width: comment === undefined ? width : Infinity };
}

/** Strings joined by `+`, always on a line each. */
export const joinedLines = (lines: string[]): Layout => ({
  ...group('(', lines, ')'),
  separator: ' +',
  width: Infinity,
});

export const prefixed = (prefix: string, code: Layout): Layout =>
  typeof code === 'string' ? prefix + code : { ...code, open: prefix + code.open, width: code.width + prefix.length };

export function layOut(code: Layout, indent = '', end = '', lines: string[] = []): string[] {
  if (typeof code === 'string' || code.items.length === 0 || indent.length + code.width <= LINE_WIDTH) {
    lines.push(indent + oneLine(code) + end);
    return lines;
  }
  if (code.comment !== undefined) lines.push(`${indent}// ${code.comment}`);
  lines.push(indent + code.open);
  for (const [index, item] of code.items.entries()) {
    layOut(item, `${indent}  `, index < code.items.length - 1 ? code.separator : '', lines);
  }
  lines.push(indent + code.close + end);
  return lines;
}

function oneLine(code: Layout): string {
  if (typeof code === 'string') return code;
  const pad = code.close.startsWith('}') && code.items.length > 0 ? ' ' : '';
  return code.open + pad + code.items.map(oneLine).join(', ') + pad + code.close;
}

import { keysInOrder } from '../key-order.ts';
import { isNumeric } from '../numbers.ts';
import { isTable, type Value } from '../value.ts';
import { repr } from './print.ts';

interface JsonStyle {
  indent?: number;
  sortsKeys?: boolean;
  keepsUnicode?: boolean;
}

export const unicodeEscape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** `json.dumps`, with its spaces and escapes. */
export function dumps(value: Value, style: JsonStyle = {}, margin = '\n'): string {
  if (isNumeric(value)) return repr(value, 'a number');
  if (!Array.isArray(value) && !isTable(value)) {
    const text = JSON.stringify(value ?? null);
    return style.keepsUnicode ? text : text.replace(/[^ -~]/g, unicodeEscape);
  }
  const inner = margin + ' '.repeat(style.indent ?? 0);
  const part = (item: Value): string => dumps(item, style, inner);
  const parts = Array.isArray(value)
    ? value.map(part)
    : (style.sortsKeys ? Object.keys(value).sort() : keysInOrder(value)).map(
        (key) => `${part(key)}: ${part(value[key])}`,
      );
  const isOneLine = style.indent === undefined || parts.length === 0;
  const body = isOneLine ? parts.join(', ') : inner + parts.join(`,${inner}`) + margin;
  return Array.isArray(value) ? `[${body}]` : `{${body}}`;
}

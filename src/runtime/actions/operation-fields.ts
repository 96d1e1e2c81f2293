import type { Binding, Expr } from '../../program/index.ts';
import { UnknownValue } from '../../values/context.ts';
import { RunError } from '../../values/errors.ts';
import { toText } from '../../values/text.ts';
import type { ActionContext } from '../engine/action-context.ts';

export interface FilledField {
  name: string;
  /** What the host gets. A list has a newline after each item. */
  text: string;
  shown: string;
}

export function fillField({ name, value, secret }: Binding, context: ActionContext): FilledField {
  if (value.kind === 'list') {
    const items = value.items.flatMap((item) => itemsOf(item, name, context));
    return { name, text: items.map((item) => `${item}\n`).join(''), shown: items.join(',') };
  }
  const text = context.text(value);
  if (secret) context.addSecret(text);
  return { name, text, shown: text };
}

/** An item may end in a newline, as the text of a file does. */
function itemsOf(expr: Expr, name: string, context: ActionContext): string[] {
  try {
    const items = [context.value(expr)].flat().map((item) => toText(item, `an item of \`${name}\``));
    const lines = items.map((item) => item.replace(/\r?\n$/, ''));
    if (lines.some((line) => line.includes('\n')))
      throw new RunError(`an item of \`${name}\` has several lines`, 'give a list, with one line in each item');
    return lines;
  } catch (error) {
    if (!(error instanceof UnknownValue)) throw error;
    return [context.text(expr)];
  }
}

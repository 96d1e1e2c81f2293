import type { Command, Expr, Hole } from '../program/index.ts';
import { describe } from './describe.ts';
import { quoteWord } from './render-script.ts';

/** A value as the template that would give it. */
export function showText(expr: Expr): string {
  if (expr.kind === 'literal') return expr.spelling ?? String(expr.value);
  if (expr.kind === 'text') return expr.parts.map(showText).join('');
  if (expr.kind === 'filled') return showText(expr.value);
  if (expr.kind === 'variable') return `{${expr.name}}`;
  if (expr.kind === 'list') return describe(expr);
  const [first, ...others] = expr.kind === 'call' ? expr.args : [];
  if (expr.kind === 'call' && others.length === 0) {
    if (first?.kind === 'variable') return `{${expr.name}:${first.name}}`;
    if (first?.kind === 'literal' && expr.name === 'env') return `{env:${first.value}}`;
  }
  return `\${{ ${describe(expr)} }}`;
}

export function showCommand(command: Command): string {
  if (command.form === 'file') return `script ${showText(command.file.path)}`;
  if (command.form === 'shell') return command.script.map(showPart).join('');
  return command.words.map((word) => (word.kind === 'literal' ? quoteWord(showText(word)) : showText(word))).join(' ');
}

function showPart(part: string | Hole): string {
  if (typeof part === 'string') return part;
  const shown = /^\$?\{(.*)\}$/s.test(showText(part.value)) ? showText(part.value) : `\${{ ${describe(part.value)} }}`;
  return part.place === 'raw' ? `{raw:${describe(part.value)}}` : shown;
}

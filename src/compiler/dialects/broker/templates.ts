import type { ScalarNode } from '../../../files/documents/node.ts';
import type { JinjaPart, JinjaTree } from '../../../jinja/syntax/tree.ts';
import { mistake, within } from '../kit/faults.ts';
import { parse, parseTemplate } from '../python/parse.ts';
import { templatesReadBy } from '../python/templates.ts';

export const isTemplate = ({ text }: ScalarNode): boolean => /\{[{%]/.test(text);

/** Other text is not read as Jinja. A lone value may have white space around it, and Jinja drops the last newline. */
function partsOf(node: ScalarNode): JinjaPart[] {
  if (node.text && !isTemplate(node)) return [{ is: 'text', text: node.text, start: 0, length: node.text.length }];
  const parts = parseTemplate(node);
  const filled = parts.filter((part) => part.is !== 'text' || part.text.trim());
  if (filled.length === 1 && filled[0]?.is === 'output') return filled;
  const last = parts.at(-1);
  if (parts.length < 2 || last?.is !== 'text') return parts;
  const text = last.text.replace(/\n$/, '');
  return [...parts.slice(0, -1), ...(text ? [{ ...last, text }] : [])];
}

export const { piecesIn, textIn, valueIn, dataIn } = templatesReadBy(partsOf);

/** An expression, with or without `{{ }}` around it. */
export function treeIn(node: ScalarNode): JinjaTree {
  if (!/^\s*\{\{/.test(node.text)) return within(node, () => parse(node.text, 'jinja'));
  const [only, ...others] = parseTemplate(node).filter((part) => part.is !== 'text' || part.text.trim());
  if (only?.is === 'output' && others.length === 0) return only.value;
  return mistake('this must be one expression, not a text with values in it', 'remove the {{ and }}', node.span);
}

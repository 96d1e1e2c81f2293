import type { ScalarNode } from '../../../files/documents/node.ts';
import type { JinjaPart, JinjaTree } from '../../../jinja/syntax/tree.ts';
import { mistake, within } from '../kit/faults.ts';
import { parse, parseTemplate } from '../python/parse.ts';
import type { PythonScope } from '../python/scope.ts';
import { templatesReadBy } from '../python/templates.ts';
import { condition } from '../python/translate.ts';
import type { PythonValue } from '../python/values/code.ts';

/** Jinja drops the last newline of a template. */
function partsOf(node: ScalarNode): JinjaPart[] {
  const parts = parseTemplate(node);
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

export const conditionIn = (node: ScalarNode, scope: PythonScope): PythonValue =>
  within(node, () => condition(treeIn(node), scope));

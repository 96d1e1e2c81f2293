import { JinjaError } from '../../jinja/errors.ts';
import { numberWritten } from '../../jinja/run/expressions.ts';
import { parse } from '../../jinja/syntax/parser.ts';
import type { JinjaTree } from '../../jinja/syntax/tree.ts';
import { Dict, type JinjaValue, tuple } from '../../jinja/values/value.ts';

const JSON_WORDS = new Map<string, JinjaValue>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

export const mayBeLiteral = (text: string): boolean => /^(?:[[{]|True$|False$)/.test(text);

/** Ansible takes a template's text for data if it is a list, a dict or a boolean as Python or JSON writes them. */
export function asDataIfLiteral(text: string): JinjaValue {
  if (!mayBeLiteral(text)) return text;
  try {
    return literalOf(parse(text, 'python'));
  } catch (error) {
    if (error instanceof JinjaError) return text;
    throw error;
  }
}

function noLiteral(): never {
  throw new JinjaError('this is no literal', '', true);
}

/** Nothing is worked out here, since the text may be a host's. */
function literalOf(tree: JinjaTree): JinjaValue {
  switch (tree.is) {
    case 'literal':
      return tree.value;
    case 'number':
      return /^0\d*[1-9]\d*$/.test(tree.text) ? noLiteral() : numberWritten(tree.text);
    case 'name':
      return JSON_WORDS.has(tree.name) ? (JSON_WORDS.get(tree.name) ?? null) : noLiteral();
    case 'unary':
      if (tree.of.is !== 'number' || !['+', '-'].includes(tree.operator)) noLiteral();
      return tree.operator === '-' ? -numberWritten(tree.of.text) : numberWritten(tree.of.text);
    case 'list':
      return tree.items.map(literalOf);
    case 'tuple':
      return tuple(tree.items.map(literalOf));
    case 'dict':
      return new Dict(tree.entries.map(([key, value]) => [key ? literalOf(key) : noLiteral(), literalOf(value)]));
    default:
      return noLiteral();
  }
}

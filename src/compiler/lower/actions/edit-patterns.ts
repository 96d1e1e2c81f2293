import type { ScalarNode } from '../../../files/documents/node.ts';
import type { Expr } from '../../../program/index.ts';
import type { EditPattern, EditPatternName } from '../../../program/text-edit.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import type { Place } from '../context.ts';
import { lowerRegex } from '../regex.ts';
import { tokenValue } from '../templates/holes.ts';
import { tokenize } from '../templates/tokens.ts';

/** Stands for a value while the pattern around it is read. It is no character, so no pattern has it. */
const VALUE = '\ufdd0';

/** A value is never read as a pattern, not even that of a defined variable, so nothing is spliced. */
function partsOf(node: ScalarNode, place: Place): { text: string; values: Expr[] } {
  let text = '';
  const values: Expr[] = [];
  for (const token of tokenize(node, place)) {
    // The braces of `\p{L}` belong to the pattern.
    if (token.is === 'text' || /\\[pP]$/.test(text)) text += node.text.slice(token.start, token.end);
    else {
      text += VALUE;
      values.push(place.lowering.expect(tokenValue(node, token, place), 'text'));
    }
  }
  return { text, values };
}

const withValues = (text: string, values: Expr[]): (string | Expr)[] =>
  text.split(VALUE).flatMap((piece, index) => [piece, values[index] ?? ''].filter((part) => part !== ''));

export function lowerEditPattern(name: EditPatternName, node: ScalarNode, place: Place): EditPattern {
  const { text, values } = partsOf(node, place);
  const { pattern, flags } = lowerRegex({ ...node, text }, place, name === 'replace' ? 'gm' : '');
  const refuse = (fault: string, help: string): void =>
    place.lowering.report(messages.badValue(`\`${name}\` ${fault}`, help), node.span);
  if (text === '') refuse('is empty', 'give it a pattern');
  else if (name === 'before' && text === 'BOF')
    refuse('is a pattern, so BOF is those letters', 'write "^" for the first line');
  else if (text === VALUE)
    refuse(
      'is only a value, which is matched as plain text and not as a pattern',
      'write the pattern around it, as in "^{key}="',
    );
  else if (new RegExp(`\\[[^\\]]*${VALUE}`).test(pattern.replace(/\\./gs, '')))
    refuse('has a value between [ and ]', 'a value matches only its own text, so move it out');
  return { parts: withValues(pattern, values), flags };
}

/** Only `$1`, `$<name>`, `$&` and `$$` mean anything, and only where the scenario spells them out. */
export function lowerReplacement(node: ScalarNode, { parts }: EditPattern, place: Place): (string | Expr)[] {
  const groups = groupNames(parts.filter((part) => typeof part === 'string').join(''));
  const { text, values } = partsOf(node, place);
  const refuse = (fault: string, help: string): string => {
    place.lowering.report(messages.badValue(fault, help), node.span);
    return '';
  };
  if (groups.length > 0 && /\\[1-9]/.test(text)) refuse('`with` names a group with a backslash', 'write $1 for \\1');
  const reference = (group: number): string => `$${String(group).padStart(2, '0')}`;
  const template = text.replace(/\$(?:([$&])|(\d)(\d?)|<(\w+)>)?/g, (found, sign, first, second, name) => {
    if (sign) return found;
    if (name && groups.includes(name)) return reference(groups.indexOf(name) + 1);
    if (name && groups.some(Boolean))
      return refuse(`the pattern has no group named ${name}`, 'write $$ for a $ itself');
    const isGroup = (digits: string): boolean => Number(digits) >= 1 && Number(digits) <= groups.length;
    if (first && isGroup(first + second)) return reference(Number(first + second));
    return first && isGroup(first) ? reference(Number(first)) + second : `$${found}`;
  });
  return withValues(template, values);
}

/** One for each group in order, and empty for one without a name. */
function groupNames(pattern: string): string[] {
  const outsideClasses = pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/gs, '_');
  return [...outsideClasses.matchAll(/\((?:\?<(\w+)>|(?!\?))/g)].map(([, name = '']) => name);
}

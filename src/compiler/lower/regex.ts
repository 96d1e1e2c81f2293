import type { ScalarNode } from '../../files/documents/node.ts';
import * as messages from '../diagnostics/catalogue/steps.ts';
import { regexFault } from '../regex-fault.ts';
import type { Place } from './context.ts';

const POSIX_CLASSES: Record<string, string> = {
  alnum: 'A-Za-z0-9',
  alpha: 'A-Za-z',
  blank: ' \\t',
  digit: '0-9',
  lower: 'a-z',
  punct: '!-\\/:-@\\[-`{-~',
  space: '\\s',
  upper: 'A-Z',
  word: '\\w',
  xdigit: '0-9A-Fa-f',
};

const ANCHORS: Record<string, string> = { '\\A': '(?<![^])', '\\z': '(?![^])', '\\Z': '(?![^])' };

/**
 * A pattern as JavaScript reads it. What people bring from grep, Go and Python (`(?i)`, `(?P<name>`, `[[:digit:]]`, `\A`)
 * is translated, since JavaScript would take some of it to mean something else.
 */
export function asJavaScriptRegex(text: string, defaultFlags = ''): { pattern: string; flags: string } {
  const [prefix = '', inline = ''] = /^\(\?([ims]+)\)/.exec(text) ?? [];
  const pattern = text
    .slice(prefix.length)
    .replace(/\\.|\(\?P<|\[:(\w+):\]/g, (token, name?: string) =>
      token === '(?P<' ? '(?<' : ((name ? POSIX_CLASSES[name] : ANCHORS[token]) ?? token),
    );
  const flags = [...new Set(defaultFlags + inline + (/\\[pP]\{/.test(pattern) ? 'u' : ''))].join('');
  return { pattern, flags };
}

export function lowerRegex(node: ScalarNode, place: Place, defaultFlags = ''): { pattern: string; flags: string } {
  const { pattern, flags } = asJavaScriptRegex(node.text, defaultFlags);
  const fault = foreignEscapeIn(pattern) ?? regexFault(() => new RegExp(pattern, flags));
  if (!fault) return { pattern, flags };
  place.lowering.report(messages.badRegex(fault), node.span);
  return { pattern: '[^]*', flags: '' };
}

/** JavaScript would take Perl's `\K`, `\h` or `\Q` for the plain letter. */
function foreignEscapeIn(pattern: string): string | undefined {
  const found = pattern.match(/\\./gs)?.find((sequence) => /\\(?![bBdDsSwWfnrtvcxukpP])[A-Za-z]/.test(sequence));
  return found && `there is no ${found} here`;
}

import { type ScalarNode, spanWithin, type TemplatePart } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import { ANSIBLE_NAMES } from '../../diagnostics/catalogue/habits.ts';
import { jinjaStatement, unfilledHole, unreadJinja } from '../../diagnostics/catalogue/templates.ts';
import type { Place } from '../context.ts';
import { isDeclared } from '../imported-names.ts';

/** Text that stays as it was written. */
interface PlainText {
  text: string;
  locate(offset: number, length: number): Span;
}

/** What may follow the name keeps out Go's `{{ index .Labels 0 }}`. */
const JINJA_VALUE = /(?<![$\\])\{\{-? *([A-Za-z_]\w*)((?:[.[(]| *[|+~*/-])[^{}\n]{1,200})? *\}\}/g;
const JINJA_STATEMENT = /(?<!\\)\{%[-+]? *(?:if|for|set|include|extends|macro) [^\n%]{1,200}%\}/g;
const JINJA_TAG = /(?<![$\\])\{[{%#]/g;
const JINJA_FILE = /\.(?:j2|jinja2?)$/;
/** A name in capitals is taken to be the environment's. */
const SHELL_VALUE = /(?<![$\\])\$\{([a-z]\w*)\}/g;
const PLACEHOLDER = /(?<![$\\{%])\{([A-Za-z_][\w-]*)\}/g;
/** The tokenizer warns of these itself, when the name is declared. */
const DOUBLED_PLACEHOLDER = /^\{\{(?: +\w+ +|[\w.[\]]+)\}\}$/;

export const stretchesOf = (node: ScalarNode, tokens: TemplatePart[]): PlainText[] =>
  (node.verbatim ? [] : tokens)
    .filter(({ is }) => is === 'text')
    .map(({ start, end }) => ({
      text: node.text.slice(start, end),
      locate: (offset, length) => spanWithin(node, start + offset, length),
    }));

const find = (pattern: RegExp, stretches: PlainText[]): { written: string; name: string; rest: string; at: Span }[] =>
  stretches.flatMap(({ text, locate }) =>
    [...text.matchAll(pattern)].map(({ 0: written, 1: name = '', 2: rest = '', index }) => ({
      ...{ written, name, rest: rest.trim() },
      at: locate(index, written.length),
    })),
  );

/** Jinja that reads one of the scenario's values, or one of Ansible's. */
export function warnOfJinja(stretches: PlainText[], place: Place, isFile: boolean): void {
  const { lowering } = place;
  for (const { written, name, rest, at } of find(JINJA_VALUE, stretches)) {
    const isOurs = isDeclared(name, at, place) || (name === 'host' && rest !== '');
    if (isOurs && !isFile && DOUBLED_PLACEHOLDER.test(written)) continue;
    if (isOurs) lowering.report(unfilledHole(written, /^[\w.[\]]*$/.test(rest) ? name + rest : undefined), at);
    else if (ANSIBLE_NAMES.has(name) || /^(?:ansible_|lookup$)/.test(name))
      lowering.report(unfilledHole(written, rest ? undefined : ANSIBLE_NAMES.get(name)), at);
  }
  for (const { at } of find(JINJA_STATEMENT, stretches)) lowering.report(jinjaStatement(), at);
}

/** Whether a template with no `syntax` is Jinja. Any other `.j2` file has always been read as scc's own. */
export const isJinjaFile = (file: string, text: string): boolean =>
  JINJA_FILE.test(file) && !text.includes('${{') && [JINJA_VALUE, JINJA_STATEMENT].some((tag) => text.search(tag) >= 0);

/** A template file without one `${{ }}` was probably written in another syntax, and would reach hosts as it is. */
export function checkPlainTemplate(file: string, stretches: PlainText[], place: Place): void {
  const [tag] = JINJA_FILE.test(file) ? find(JINJA_TAG, stretches) : [];
  if (tag) place.lowering.report(unreadJinja(), tag.at);
  const isScript = stretches[0]?.text.startsWith('#!');
  for (const { written, name, at } of [
    ...find(PLACEHOLDER, stretches),
    ...(isScript ? [] : find(SHELL_VALUE, stretches)),
  ])
    if (isDeclared(name, at, place)) place.lowering.report(unfilledHole(written, name.replaceAll('-', '_')), at);
}

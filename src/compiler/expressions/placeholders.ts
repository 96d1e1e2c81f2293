import type { Placeholder } from '../../files/documents/node.ts';

export const NAME = /^[A-Za-z_][\w-]*$/;

export const MODIFIERS =
  'basename stem dir ext abspath uppercase lowercase trim base64 json sql words raw optional'.split(' ');

/** What follows the colon is no variable: `{env:HOME}`, `{now:YYYY}`. */
export const WITH_ARGUMENT = ['env', 'now', 'strftime'];

/** What may open a hole: `${{`, `{body}`, or a `{{ name }}` written by mistake. */
export const OPENING = /\$\{\{|\{([A-Za-z_][^{}\n]*)\}|\{\{ +([A-Za-z_][\w-]*) +\}\}/g;

/** What stands between the braces, if that is a placeholder. */
export function parsePlaceholder(body: string): Placeholder | undefined {
  const words = body.split(':');
  const modifiers = words.splice(
    0,
    words.findIndex((word, index) => index === words.length - 1 || !MODIFIERS.includes(word)),
  );
  const [subject = '', ...rest] = words;
  if (rest.length === 0) return NAME.test(subject) ? { is: 'hole', modifiers, subject } : undefined;
  const argument = rest.join(':');
  const fits = subject === 'env' ? /^\w+$/.test(argument) : WITH_ARGUMENT.includes(subject) && /^\S/.test(argument);
  return fits ? { is: 'hole', modifiers, subject, argument } : undefined;
}

export const printPlaceholder = ({ modifiers, subject, argument }: Placeholder): string =>
  `{${[...modifiers, subject, ...(argument === undefined ? [] : [argument])].join(':')}}`;

/** The text, cut before each thing that a template would take for a hole. */
export function cutBeforeHoles(text: string): string[] {
  const cuts = [...text.matchAll(OPENING)].flatMap(({ 0: written, 1: body, index }) =>
    written === '${{' || (body && text[index - 1] !== '$' && parsePlaceholder(body)) ? [index] : [],
  );
  return [0, ...cuts].map((start, index) => text.slice(start, cuts[index]));
}

/** The template that gives this very text. */
export const escapeHoles = (text: string): string => cutBeforeHoles(text).join('\\');

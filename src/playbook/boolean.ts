import { type JinjaValue, numberIn } from '../jinja/values/value.ts';

export const TRUE_WORDS = ['y', 'yes', 'on', '1', 'true', 't'];
export const FALSE_WORDS = ['n', 'no', 'off', '0', 'false', 'f'];

/** What Ansible takes for true or false in an option or a keyword. Undefined for anything else. */
export function booleanOf(value: JinjaValue): boolean | undefined {
  if (typeof value === 'boolean') return value;
  const word = typeof value === 'string' ? value.trim().toLowerCase() : `${numberIn(value)}`;
  return TRUE_WORDS.includes(word) ? true : FALSE_WORDS.includes(word) ? false : undefined;
}

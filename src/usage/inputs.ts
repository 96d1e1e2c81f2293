// How an input, and a group of a site, are put into words.
import type { Input, SiteGroup } from '../program/index.ts';

export const typeName = ({ type, items }: Input): string => (items ? `list of ${items.type}` : type);

export function inputNotes(input: Input): string {
  const preset =
    input.secret || input.defaultSource === undefined ? 'has a default' : `default: ${input.defaultSource}`;
  const notes = [
    input.default ? preset : input.command ? 'from a command' : input.optional ? 'optional' : 'required',
    input.secret ? 'secret' : input.choices && `one of ${input.choices.join(', ')}`,
    input.pattern && `matches ${input.pattern}`,
    input.min !== undefined && `min ${input.min}`,
    input.max !== undefined && `max ${input.max}`,
  ];
  const about = [input.label, input.description].filter(Boolean).join(': ');
  return `${about} (${notes.filter(Boolean).join('; ')})`.trimStart();
}

export const groupNotes = ({ description = '', min, max }: Pick<SiteGroup, 'description' | 'min' | 'max'>): string =>
  `${description.trim()} (hosts: ${min === max ? min : max ? `${min} to ${max}` : `${min} or more`})`.trimStart();

import type { Type } from '../../../program/index.ts';

const MOST_FIELDS_SHOWN = 8;

/** A type in one line. Only the outermost table shows its fields. */
export function spellType(type: Type, depth = 0): string {
  if (type.is === 'list') return `list of ${spellType(type.items, depth)}`;
  if (type.is !== 'table') return type.is === 'unknown' ? 'any' : type.is;
  const entries = Object.entries(type.fields);
  if (depth > 0 || entries.length === 0) return 'table';
  const shown = entries.slice(0, MOST_FIELDS_SHOWN).map(([name, field]) => `${name}: ${spellType(field, depth + 1)}`);
  return `{ ${shown.join(', ')}${entries.length > shown.length ? ', …' : ''} }`;
}

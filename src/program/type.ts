/** The static type of a value. `unknown` is parsed data, which is checked when the program runs. */
export type Type =
  | { is: 'string' | 'integer' | 'number' | 'boolean' | 'unknown' }
  | { is: 'list'; items: Type }
  | { is: 'table'; fields: Record<string, Type>; rest?: Type };

export const STRING: Type = { is: 'string' };
export const INTEGER: Type = { is: 'integer' };
export const BOOLEAN: Type = { is: 'boolean' };
export const UNKNOWN: Type = { is: 'unknown' };
export const STRING_TABLE: Type = { is: 'table', fields: {}, rest: STRING };

export const listOf = (items: Type): Type => ({ is: 'list', items });

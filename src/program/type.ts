/** The static type of a value. `unknown` is parsed data, which is checked when the program runs. */
export type Type =
  | { is: 'string' | 'integer' | 'number' | 'boolean' | 'unknown' }
  | { is: 'list'; items: Type }
  | { is: 'table'; fields: Record<string, Type>; rest?: Type };

import { unsupported } from './faults.ts';

const RESERVED = new Set(
  `break case catch class const continue debugger default delete do else enum export extends false finally for function if
  import in instanceof new null return super switch this throw true try typeof undefined var void while with`.split(
    /\s+/,
  ),
);

/** A name that an expression can hold. */
export const usableName = (name: string): string => (RESERVED.has(name) ? `${name}_` : name);

/** In a converted file, a variable with such a name would be a syntax error or a literal. */
export function refuseReserved(name: string): void {
  if (RESERVED.has(name)) unsupported(`name \`${name}\` in an expression`, 'rename it');
}

import { nearest } from '../../../values/nearest.ts';

export const isIdentifier = (name: string): boolean => /^[A-Za-z_]\w*$/.test(name);

/** A name for a variable that the translation adds, from any text. */
export const toIdentifier = (text: string): string => text.replace(/\W/g, '_').replace(/^\d/, '_$&');

/** The help for an unknown name: the nearest known one, or else this advice. */
export function suggestion(name: string, known: Iterable<string>, otherwise: string): string {
  const near = nearest(name, known);
  return near ? `did you mean \`${near}\`?` : otherwise;
}

import { nameGlob } from '../../../../program/glob.ts';

/** OpenSSH's pattern lists: `*`, `?`, and `!` to exclude. */
export function matchesPatterns(name: string, patterns: string[], mode?: 'exact case'): boolean {
  const plain = (text: string): string => (mode ? text : text.toLowerCase()).replaceAll('[', '\0');
  const fits = (pattern: string): boolean =>
    /[*?]/.test(pattern) ? nameGlob(plain(pattern)).test(plain(name)) : plain(pattern) === plain(name);
  return patterns.some(fits) && !patterns.some((pattern) => pattern.startsWith('!') && fits(pattern.slice(1)));
}

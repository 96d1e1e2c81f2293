import { nameGlob } from '../../../../program/glob.ts';

/** OpenSSH's pattern lists: `*`, `?`, and `!` to exclude. */
export function matchesPatterns(name: string, patterns: string[]): boolean {
  const fits = (pattern: string): boolean =>
    /[*?]/.test(pattern)
      ? nameGlob(pattern.replace(/\[/g, '\0'), 'i').test(name.replace(/\[/g, '\0'))
      : pattern.toLowerCase() === name.toLowerCase();
  return patterns.some(fits) && !patterns.some((pattern) => pattern.startsWith('!') && fits(pattern.slice(1)));
}

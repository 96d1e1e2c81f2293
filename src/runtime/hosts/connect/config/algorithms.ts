import { matchesPatterns } from './patterns.ts';

/**
 * Those of `supported` that a list of ssh_config allows, in its order. `ssh -G` gives whole lists; the forms that change
 * the usual one, and patterns, come only from a machine without ssh.
 */
export function allowedAlgorithms(list: string | undefined, usual: string[], supported = usual): string[] {
  if (!list) return usual;
  const patterns = list.replace(/^[-+^]/, '').split(',');
  if (list.startsWith('-')) return usual.filter((name) => !matchesPatterns(name, patterns));
  const listed = patterns.flatMap((pattern) => supported.filter((name) => matchesPatterns(name, [pattern])));
  return [...new Set([...(list.startsWith('+') ? usual : []), ...listed, ...(list.startsWith('^') ? usual : [])])];
}

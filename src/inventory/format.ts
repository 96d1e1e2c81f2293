import { type DocumentFormat, formatByExtension } from '../files/documents/parse.ts';

/** By the file's extension or, failing that, by its first line of content. */
export function inventoryFormat(path: string, text: string): DocumentFormat | 'ini' {
  const named = formatByExtension(path);
  if (named) return named;
  const first = /^[ \t]*([^\s#;].*)/m.exec(text)?.[1] ?? '';
  if (first.startsWith('[hosts.')) return 'toml';
  return !/\.ini$/i.test(path) && /^(?:---|\{|[\w-]+:(?:\s|$))/.test(first) ? 'yaml' : 'ini';
}

import { extname } from 'node:path';
import { pastLimit } from '../diagnostics/catalogue/reading.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { LIMITS } from '../limits.ts';
import type { Node } from './node.ts';
import { reportingRefusal } from './refusal.ts';
import { Source } from './source.ts';

export type Format = 'toml' | 'yaml';

/** JSON is YAML. */
export function formatByExtension(file: string): Format | undefined {
  const extension = extname(file).toLowerCase();
  if (extension === '.toml') return 'toml';
  return ['.yaml', '.yml', '.json'].includes(extension) ? 'yaml' : undefined;
}

/** By the file's extension or, failing that, by its first line of content. */
export function formatOf(file: string, text: string): Format {
  const named = formatByExtension(file);
  if (named) return named;
  const first = /^[ \t]*([^\s#].*)/m.exec(text)?.[1] ?? '';
  return /^(?:\[|[\w."'-]+\s*=)/.test(first) ? 'toml' : 'yaml';
}

/**
 * Parses decoded text, or reports why it cannot. `file` is what its spans will name, and `tags` are the YAML tags to
 * accept beside the standard ones. A parser is loaded only when its format is read.
 */
export async function parseText(
  text: string,
  format: Format,
  file: string,
  diagnostics: Diagnostics,
  tags: readonly string[] = [],
): Promise<Node | undefined> {
  const source = new Source(file, text);
  if (!hasFewEnoughItems(source, diagnostics)) return undefined;
  if (format === 'toml') {
    const { readToml } = await import('./toml.ts');
    return reportingRefusal(diagnostics, () => readToml(source));
  }
  const { readYaml } = await import('./yaml.ts');
  return reportingRefusal(diagnostics, () => readYaml(source, diagnostics, tags));
}

function hasFewEnoughItems(source: Source, diagnostics: Diagnostics): boolean {
  if (source.text.length <= LIMITS.fileItems) return true;
  let count = 0;
  for (const { index } of source.text.matchAll(/[\n,[{]/g)) {
    if (++count <= LIMITS.fileItems) continue;
    const help = 'keep bulky data in a file that a step reads';
    diagnostics.report(pastLimit('this file', LIMITS.fileItems, 'lines and items', help), source.span(index));
    return false;
  }
  return true;
}

import { extname } from 'node:path';
import type { FaultLog } from './faults.ts';
import { reportingFatal } from './faults.ts';
import { DOCUMENT_LIMITS } from './limits.ts';
import { pastLimit } from './messages.ts';
import type { Node } from './node.ts';
import { SourceText } from './source.ts';
import type { YamlVariant } from './yaml-variant.ts';

export type DocumentFormat = 'toml' | 'yaml';

/** JSON is YAML. */
export function formatByExtension(file: string): DocumentFormat | undefined {
  const extension = extname(file).toLowerCase();
  if (extension === '.toml') return 'toml';
  return ['.yaml', '.yml', '.json'].includes(extension) ? 'yaml' : undefined;
}

/** By the file's extension or, failing that, by its first line of content. */
export function formatOf(file: string, text: string): DocumentFormat {
  const named = formatByExtension(file);
  if (named) return named;
  const first = /^[ \t]*([^\s#].*)/m.exec(text)?.[1] ?? '';
  return /^(?:\[|[\w."'-]+\s*=)/.test(first) ? 'toml' : 'yaml';
}

/**
 * Parses decoded text, or reports why it cannot. `file` is what its spans will name, and a parser is loaded only
 * when its format is read.
 */
export async function parseText(
  text: string,
  format: DocumentFormat,
  file: string,
  log: FaultLog,
  variant: YamlVariant = { tags: [] },
): Promise<Node | undefined> {
  const source = new SourceText(file, text);
  if (!hasFewEnoughItems(source, log)) return undefined;
  if (format === 'toml') {
    const { readToml } = await import('./toml.ts');
    return reportingFatal(log, () => readToml(source));
  }
  const { readYaml } = await import('./yaml.ts');
  return reportingFatal(log, () => readYaml(source, log, variant));
}

function hasFewEnoughItems(source: SourceText, log: FaultLog): boolean {
  if (source.text.length <= DOCUMENT_LIMITS.fileItems) return true;
  let count = 0;
  for (const { index } of source.text.matchAll(/[\n,[{]/g)) {
    if (++count <= DOCUMENT_LIMITS.fileItems) continue;
    const help = 'keep bulky data in a file that a step reads';
    log.report(pastLimit('this file', DOCUMENT_LIMITS.fileItems, 'lines and items', help), source.span(index));
    return false;
  }
  return true;
}

import { structuredPatch } from 'diff';

/** The search takes time by the square of this. */
const MOST_DIFFERENT_LINES = 4000;

/** Both texts are masked first, since the signs of a diff would disguise a secret of several lines. */
export function unifiedDiff(
  path: string,
  old: string,
  wanted: string,
  mask: (text: string) => string,
): string | undefined {
  const masked = mask(wanted);
  const options = { context: 3, maxEditLength: MOST_DIFFERENT_LINES };
  const hunks = structuredPatch('', '', mask(old), masked, '', '', options)?.hunks;
  if (!hunks) return `(more than ${MOST_DIFFERENT_LINES} lines of ${path} differ)`;
  if (hunks.length === 0) return undefined;
  const lines = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
    ...lines,
  ]);
  const shown = masked === wanted ? lines : countingRemoved(lines);
  return [`--- ${path}`, `+++ ${path}`, ...shown].join('\n');
}

const range = (start: number, count: number): string =>
  count === 1 ? `${start}` : `${start - Number(count === 0)},${count}`;

/** What gives way to a secret may be the old secret, which this run does not know. */
function countingRemoved(lines: string[]): string[] {
  let count = 0;
  return lines.flatMap((line, index) => {
    if (!line.startsWith('-')) return line;
    count = lines[index - 1]?.startsWith('-') ? count + 1 : 1;
    return lines[index + 1]?.startsWith('-') ? [] : `-(${count} ${count === 1 ? 'line' : 'lines'} not shown)`;
  });
}

// The lines of a crontab, with the comment by which Ansible knows each of its jobs.

import { Missing } from '../../../values/errors.ts';
import { inserted } from '../inserted.ts';

const MARK = '#Ansible: ';

export const jobsIn = (lines: string[]): string[] =>
  lines.filter((line) => line.startsWith(MARK)).map((line) => line.slice(MARK.length));

export const variablesIn = (lines: string[]): string[] =>
  lines.filter((line) => /^\S+=/.test(line)).map((line) => line.slice(0, line.indexOf('=')));

/** With no `job`, the one of that name is removed. The same line, written by hand, gets the name. */
export function withJob(lines: string[], name: string, job: string | undefined): string[] {
  const mark = MARK + name;
  if (lines.includes(mark)) {
    const entry = job === undefined ? [] : [mark, job];
    return lines.flatMap((line, index) => (line === mark ? entry : lines[index - 1] === mark ? [] : line));
  }
  if (job === undefined) return lines;
  const same = lines.findIndex((line, index) => line === job && !lines[index - 1]?.startsWith(MARK));
  return same < 0 ? [...lines, mark, job] : inserted(lines, same, mark);
}

/** A new one goes at the top, unless another is named to place it by. */
export function withVariable(
  lines: string[],
  name: string,
  value: string | undefined,
  { after, before }: { after?: string; before?: string },
): string[] {
  const sets = (variable: string) => (line: string) => line.startsWith(`${variable}=`);
  const entry = value === undefined ? [] : [`${name}="${value}"`];
  if (value === undefined || lines.some(sets(name))) return lines.flatMap((line) => (sets(name)(line) ? entry : line));
  const neighbour = after ?? before;
  const index = neighbour === undefined ? 0 : lines.findIndex(sets(neighbour));
  if (index < 0) throw new Missing(`the crontab does not set ${neighbour}`);
  return inserted(lines, after === undefined ? index : index + 1, ...entry);
}

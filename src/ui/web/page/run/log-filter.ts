import { useMemo } from 'preact/hooks';
import type { LogLevel } from '../../../../values/display.ts';
import { isShown } from '../../../../values/display.ts';
import { HERE } from '../../../model/run/grid.ts';
import { LogSearch } from '../../../model/run/log-search.ts';
import type { LogLine } from '../../../model/run/run-log.ts';
import type { LiveRun } from '../use-run.ts';

/** What the log is narrowed to: a step with the steps inside it, a host, or both. */
export interface Focus {
  step?: string;
  host?: string;
}

interface LogFilter extends Focus {
  level: LogLevel;
  text: string;
}

/** The finished (`whole`) and unfinished (`open`) lines that pass. While the filter stays the same, only new lines are tested. */
export function useFiltered(
  { lines, unfinished, state }: LiveRun,
  filter: LogFilter,
): { whole: LogLine[]; open: LogLine[] } {
  const { level, step, host, text } = filter;
  const passes = (line: LogLine): boolean =>
    isShown(line.level, level) &&
    (host === undefined || (line.host ?? HERE) === host) &&
    (step === undefined || `${state.steps.get(line.step ?? '')?.id}.`.startsWith(`${step}.`));
  const known = useMemo(
    () => ({ whole: [] as LogLine[], tested: 0, search: new LogSearch(text) }),
    [lines, level, step, host, text],
  );
  for (; known.tested < lines.length; known.tested++) {
    const line = lines[known.tested] as LogLine;
    if (passes(line)) known.whole.push(...known.search.take(line));
  }
  return { whole: known.whole, open: unfinished.filter(passes).flatMap((line) => known.search.peek(line)) };
}

import type { RunResult } from '../../runtime/events.ts';
import { firstLine, printable } from '../../values/display.ts';
import { toYaml } from '../../values/yaml.ts';
import { groupBy } from '../model/group-by.ts';
import type { LogLine } from '../model/run-log.ts';
import type { RunState } from '../model/run-state.ts';

export const returnedText = ({ value }: RunResult): string =>
  (typeof value === 'string' ? value : toYaml(value)).trimEnd();

/** How many actions ended in each way. */
export function tallyOf({ steps }: RunState): Map<string, number> {
  const parents = new Set(
    [...steps.values()].flatMap(({ parent, role, id }) =>
      role === 'step' || steps.get(parent ?? '')?.id === id ? parent : [],
    ),
  );
  const counts = new Map(['ok', 'failed', 'skipped', 'planned'].map((status) => [status, 0]));
  for (const { key, status } of steps.values())
    if (status !== 'running' && !parents.has(key)) counts.set(status, (counts.get(status) ?? 0) + 1);
  return counts;
}

const MOST_CAUSES = 3;

/** What to read last about a run that has ended. The causes come at the very end, where they are always seen. */
export function closingLines({ result, dryRun }: RunState): LogLine[] {
  if (!result) return [];
  const lines = (level: LogLine['level'], text: string, step?: string): LogLine[] =>
    printable(text)
      .split('\n')
      .map((line) => ({ at: 0, level, text: line, step }));
  const helps = new Map(result.errors.flatMap(({ help, step }) => (help ? [[help, step?.key] as const] : [])));
  const hosts = groupBy(dryRun ? [] : result.hosts.filter(({ status }) => status !== 'done'), ({ status }) => status);
  const causes = result.errors.flatMap(({ step, message }) =>
    step ? `${step.label}${step.host ? ` on ${step.delegate ?? step.host}` : ''}: ${firstLine(message)}` : [],
  );
  return [
    ...[...helps].flatMap(([help, step]) => lines('info', `help: ${help}`, step)),
    ...[...hosts].flatMap(([status, group]) =>
      lines('warn', `${status} hosts: ${group.map(({ name }) => name).join(', ')}`),
    ),
    ...causes.slice(0, MOST_CAUSES).flatMap((cause) => lines('error', `✗ ${cause}`)),
    ...(causes.length > MOST_CAUSES ? lines('error', `and ${causes.length - MOST_CAUSES} more; f goes to each`) : []),
    ...(result.value === undefined ? [] : lines('info', `returned:\n${returnedText(result)}`)),
  ];
}

import type { RunResult } from '../../runtime/events.ts';
import { firstLine, printable } from '../../values/display.ts';
import { toYaml } from '../../values/yaml.ts';
import { causesOf, hostsByEnding, type RunCause } from '../model/run/causes.ts';
import type { WatchedRun } from '../model/run/controller.ts';
import type { LogLine } from '../model/run/run-log.ts';
import type { RunState } from '../model/run/run-state.ts';
import { type ShownStatus, statusOf } from '../model/run/step-status.ts';
import { someOf } from '../model/some-of.ts';

export const returnedText = ({ value }: RunResult): string =>
  (typeof value === 'string' ? value : toYaml(value)).trimEnd();

const TALLY_ORDER = ['ok', 'changed', 'rolled back', 'done earlier', 'failed', 'cancelled', 'skipped', 'planned'];
const TALLY_WORDS: Partial<Record<ShownStatus, string>> = { allowed: 'failed', earlier: 'done earlier' };

/** How many actions ended in each way. Those that `changed` something, or were `rolled back`, are among the others too. */
export function tallyOf({ steps, result }: RunState): Map<string, number> {
  const parents = new Set(
    [...steps.values()].flatMap(({ parent, role, id }) =>
      role === 'step' || steps.get(parent ?? '')?.id === id ? parent : [],
    ),
  );
  const counts = new Map(TALLY_ORDER.map((how) => [how, 0]));
  const count = (how: string): unknown => counts.set(how, (counts.get(how) ?? 0) + 1);
  for (const node of steps.values()) {
    const status = statusOf(node);
    if (status === 'running' || parents.has(node.key)) continue;
    count(TALLY_WORDS[status] ?? status);
    if (node.changes?.length) count('changed');
    if (node.isRolledBack) count('rolled back');
  }
  return result ? counts.set('changed', result.changed) : counts;
}

/** What comes before a cause's message. */
export function placeOf({ step, hosts }: RunCause): string {
  if (!step) return '';
  const on = [step.delegate, someOf(hosts)].filter(Boolean).join(' for ');
  return `${firstLine(step.label)}${on && ` on ${on}`}: `;
}

/** The last line of its output, which a playbook's task has in its message. */
const lastWordsOf = ({ message, lastLines }: RunCause): string[] =>
  [...message.trimEnd().split('\n').slice(1), ...lastLines.map(({ text }) => text)].slice(-1);

const MOST_CAUSES = 3;

/** What to read last about a run that has ended. The causes come at the very end, where they are always seen. */
export function closingLines({ state: { result, dryRun }, log }: WatchedRun): LogLine[] {
  if (!result) return [];
  const lines = (level: LogLine['level'], text: string, step?: string): LogLine[] =>
    printable(text)
      .split('\n')
      .map((line) => ({ at: 0, level, text: line, step }));
  const helps = new Map(result.errors.flatMap(({ help, step }) => (help ? [[help, step?.key] as const] : [])));
  const hosts = [...hostsByEnding(result)].filter(([ending]) => !dryRun && ending !== 'done');
  const causes = causesOf(result.errors, log.lines).filter(({ step }) => step);
  const tell = (cause: RunCause): LogLine[] =>
    cause.isCancel
      ? lines('warn', `■ ${placeOf(cause)}cancelled`)
      : [
          ...lines('error', `✗ ${placeOf(cause)}${firstLine(cause.message)}`),
          ...lastWordsOf(cause).flatMap((text) => lines('info', `  │ ${text}`)),
        ];
  return [
    ...[...helps].flatMap(([help, step]) => lines('info', `help: ${help}`, step)),
    ...hosts.flatMap(([ending, names]) => lines('warn', `${ending} hosts: ${names.join(', ')}`)),
    ...causes.slice(0, MOST_CAUSES).flatMap(tell),
    ...(causes.length > MOST_CAUSES ? lines('error', `and ${causes.length - MOST_CAUSES} more; Tab shows all`) : []),
    ...(result.value === undefined ? [] : lines('info', `returned:\n${returnedText(result)}`)),
  ];
}

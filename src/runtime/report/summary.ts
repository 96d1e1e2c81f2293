import { firstLine, formatDuration, indented, printable } from '../../values/display.ts';
import type { Failure, HostSummary, RunResult } from '../events.ts';
import type { Colour, Screen } from './screen.ts';

const HOST_COLOURS: Record<HostSummary['status'], Colour> = {
  done: 'green',
  failed: 'red',
  unreachable: 'red',
  unfinished: 'yellow',
  untouched: 'dim',
  'rolled-back': 'yellow',
};

/** Whether a run only plans, or only checks. */
export interface RunMode {
  dryRun?: boolean;
  check?: boolean;
}

export const changedWord = ({ check }: RunMode): string => (check ? 'would change' : 'changed');

/** The same fault on many hosts is told once. */
export function showErrors(screen: Screen, errors: Failure[], withStack: boolean): void {
  const groups = new Map<string, Failure[]>();
  for (const error of errors) {
    const key = `${error.step?.id} ${error.step?.delegate} ${error.message}`;
    groups.set(key, [...(groups.get(key) ?? []), error]);
  }
  for (const group of groups.values()) {
    const { message, help, step, stack } = group[0] as Failure;
    const hosts = [...new Set(group.flatMap((error) => error.step?.host ?? []))].join(', ');
    screen.line(`${screen.paint('red', 'error:')} ${indented(message, '       ').trimStart()}`);
    if (step) {
      const place = `${step.source}, in ${step.role === 'step' ? '' : `${step.role} `}step "${firstLine(step.label)}"`;
      const where = step.delegate ? ` on ${step.delegate} for ${hosts}` : hosts && ` on ${hosts}`;
      screen.line(`  ${screen.paint('cyan', '-->')} ${printable(place + where)}`);
    }
    if (help) screen.line(`  ${screen.paint('cyan', 'help:')} ${indented(help, '        ').trimStart()}`);
    if (stack && withStack) screen.line(screen.paint('dim', indented(stack, '  ')));
  }
}

/** A row a host; in a large fleet, a row a status. */
export function showHosts(screen: Screen, hosts: HostSummary[], mode: RunMode): void {
  if (hosts.length > 0) screen.line(screen.paint('bold', 'Hosts'));
  const width = hosts.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  if (hosts.length <= 40 || hosts[0]?.counts) {
    for (const { name, status, changed, counts } of hosts) {
      const tally = Object.entries(counts ?? {}).map((pair) => `  ${pair.join('=')}`);
      const count = tally.join('') || (changed > 0 ? `, ${changed} ${changedWord(mode)}` : '');
      screen.line(`  ${printable(name).padEnd(width)}  ${screen.paint(HOST_COLOURS[status], status)}${count}`);
    }
    return;
  }
  for (const [status, colour] of Object.entries(HOST_COLOURS)) {
    const names = hosts
      .filter((host) => host.status === status)
      .map(({ name, changed }) => `${printable(name)}${changed > 0 ? ` (${changed} ${changedWord(mode)})` : ''}`);
    if (names.length > 0) screen.line(`  ${screen.paint(colour, `${names.length} ${status}`)}: ${names.join(', ')}`);
  }
}

/** `counts` says how many steps ended in each way. It is left out where the hosts have counts of their own. */
export function closingLine(screen: Screen, result: RunResult, counts: Map<string, number>, mode: RunMode): string {
  const { status, exitCode, durationMs, hosts } = result;
  const isOk = status === 'ok';
  const verdict = { ok: 'Done', failed: 'Failed', interrupted: 'Interrupted', refused: 'Refused' }[status];
  const tally = (hosts[0]?.counts ? [] : [...counts])
    .flatMap(([how, count]) => (count > 0 ? `${count} ${how === 'changed' ? changedWord(mode) : how}` : []))
    .join(', ');
  const headline = screen.paint(isOk ? 'green' : 'red', `${isOk ? '✓' : '✗'} ${verdict}`);
  const trial = mode.dryRun ? 'dry run' : mode.check && 'check';
  const notes = `${exitCode ? ` (exit code ${exitCode})` : ''}${trial ? ` (${trial}: nothing was changed)` : ''}`;
  return `${headline} ${isOk ? 'in' : 'after'} ${formatDuration(durationMs)}${tally && `: ${tally}`}${notes}`;
}

export function resumeHint({ needsFrom, hasFinishedHosts }: NonNullable<RunResult['resume']>): string {
  const how = needsFrom
    ? 'A cleanup has run. To continue, repeat the command with --resume --from STEP, naming the first step to run again.'
    : 'To continue where it stopped, repeat the command with --resume.';
  return hasFinishedHosts ? `${how} Add --unfinished-hosts to repeat nothing on the hosts that are done.` : how;
}

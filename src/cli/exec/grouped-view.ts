import { counted } from '../../compiler/diagnostics/counted.ts';
import type { Stream } from '../../program/index.ts';
import type { Failure, Listener, RunEvent, RunResult } from '../../runtime/events.ts';
import type { Screen } from '../../runtime/report/screen.ts';
import { closingLine, showErrors } from '../../runtime/report/summary.ts';
import { textView } from '../../runtime/report/text-view.ts';
import { firstLine, isShown, type LogLevel } from '../../values/display.ts';
import { KEPT_MEBIBYTES, KeptOutput } from './kept-output.ts';

type HostStreams = Record<Stream, KeptOutput>;

/** Hosts whose output and ending are the same. */
interface HostGroup extends HostStreams {
  error?: Failure;
  hosts: string[];
}

const newStreams = (): HostStreams => ({ stdout: new KeptOutput(), stderr: new KeptOutput() });

/** Holds the hosts' output back, and shows each different one once, when the run ends. */
export function groupedView(screen: Screen, level: LogLevel): Listener {
  const showMessage = textView(screen, { level });
  const running = new Map<string, HostStreams>();
  const groups = new Map<string, HostGroup>();
  const groupOf = new Map<string, HostGroup>();

  const finish = (host: string, error?: Failure): void => {
    const { stdout, stderr } = running.get(host) ?? newStreams();
    running.delete(host);
    const likeness = [stdout.digest(), stderr.digest(), error?.message].join(' ');
    const group = groups.get(likeness) ?? { stdout, stderr, error, hosts: [] };
    groups.set(likeness, group);
    groupOf.set(host, group);
  };

  const end = async (result: RunResult): Promise<void> => {
    if (result.status === 'refused') return showMessage({ type: 'run_finished', ...result });
    screen.status('');
    for (const group of inOrder(result, groupOf)) await showGroup(group, screen);
    const ofNoHost = result.errors.filter(({ step }) => step?.host === undefined);
    showErrors(screen, ofNoHost, level === 'debug');
    if (isShown('info', level)) screen.line(closingLine(screen, result, countsOf(result), {}));
  };

  return (event: RunEvent) => {
    if (event.type === 'log') return showMessage(event);
    if (event.type === 'run_finished') return end(event);
    if (event.type === 'run_started' || event.step.host === undefined) return;
    const { host } = event.step;
    if (event.type === 'output') return running.get(host)?.[event.stream].add(event.data);
    if (event.type === 'step_started') running.set(host, newStreams());
    if (event.type === 'step_finished') finish(host, event.error);
    if (screen.isTerminal) screen.status(`${groupOf.size} finished, ${running.size} running`);
  };
}

/** As the inventory has the hosts, and the failures last, where they are seen. */
function inOrder({ hosts }: RunResult, groupOf: Map<string, HostGroup>): HostGroup[] {
  for (const { name } of hosts) groupOf.get(name)?.hosts.push(name);
  const groups = new Set(hosts.flatMap(({ name }) => groupOf.get(name) ?? []));
  return [...groups].sort((a, b) => Number(a.error !== undefined) - Number(b.error !== undefined));
}

/** Each stream has the heading, so that it can be read by itself. */
async function showGroup(group: HostGroup, screen: Screen): Promise<void> {
  const { hosts, error, stdout, stderr } = group;
  const names = `${hosts.map(firstLine).join(', ')}${hosts.length > 1 ? ` (${hosts.length})` : ''}`;
  const copy = async (stream: Stream, heading: string): Promise<void> => {
    screen.write(stream, `== ${heading} ==\n`);
    for (const chunk of group[stream].chunks) await screen.write(stream, chunk);
    screen.startLine(stream);
    const { leftOut } = group[stream];
    if (leftOut === 0) return;
    const note = `${counted(leftOut, 'byte')} after the first ${KEPT_MEBIBYTES} MiB are left out; --log-file has all`;
    screen.line(`${screen.paint('yellow', 'warning:')} ${note}`);
  };
  if (stdout.chunks.length > 0 || (!error && stderr.chunks.length === 0)) await copy('stdout', names);
  if (stderr.chunks.length > 0) await copy('stderr', `${names}: stderr`);
  if (error) showErrors(screen, [{ message: `${names}: ${error.message}`, help: error.help }], false);
}

function countsOf({ hosts }: RunResult): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { status } of hosts) counts.set(status, (counts.get(status) ?? 0) + 1);
  return counts;
}

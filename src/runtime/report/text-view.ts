import type { Stream } from '../../program/index.ts';
import { bytesOf } from '../../values/bytes.ts';
import type { LogLevel } from '../../values/display.ts';
import { firstLine, indented, isShown, printable } from '../../values/display.ts';
import { isTable, type Value } from '../../values/value.ts';
import type { Listener, RunEvent, RunResult } from '../events.ts';
import { Prefixer } from './prefixer.ts';
import { ProgressLines, type ProgressStyle } from './progress.ts';
import type { Screen } from './screen.ts';
import { showStatusLine } from './status-line.ts';
import { closingLine, resumeHint, showErrors, showHosts } from './summary.ts';

type EventOf<Type> = Extract<RunEvent, { type: Type }>;

interface TextStyle extends ProgressStyle {
  level: LogLevel;
}

/** Commands' output on their own streams, byte for byte, and all that scc has to say on stderr. */
export function textView(screen: Screen, style: TextStyle): Listener {
  const view = new TextView(screen, style);
  return (event) => view.show(event);
}

class TextView {
  private start: EventOf<'run_started'> | undefined;
  private progress: ProgressLines | undefined;
  private stopStatusLine: (() => void) | undefined;
  /** Steps that have the terminal to themselves. */
  private readonly onTerminal = new Set<string>();
  private readonly prefixers = { stdout: new Map<string, Prefixer>(), stderr: new Map<string, Prefixer>() };

  constructor(
    private readonly screen: Screen,
    private readonly style: TextStyle,
  ) {}

  show(event: RunEvent): Promise<void> | void {
    switch (event.type) {
      case 'run_started':
        return this.begin(event);
      case 'step_started':
        return this.started(event);
      case 'output':
        return this.output(event);
      case 'transfer':
        return this.progress?.transferred(event);
      case 'retry':
        this.endLines(event.step.key);
        return this.progress?.retried(event);
      case 'step_finished':
        this.endLines(event.step.key);
        this.onTerminal.delete(event.step.key);
        return this.progress?.finished(event.step, event);
      case 'log':
        return this.log(event);
      case 'run_finished':
        return this.end(event);
    }
  }

  private begin(start: EventOf<'run_started'>): void {
    const { screen, style } = this;
    this.start = start;
    if (!isShown('info', style.level)) return;
    const progress = new ProgressLines(screen, { detailed: style.level === 'debug', ...style }, start);
    this.progress = progress;
    const title = `${start.dryRun ? 'Dry run of' : start.check ? 'Checking' : 'Running'} ${start.scenario} ${start.entry ?? ''}`;
    screen.line(screen.paint('bold', firstLine(title)));
    if (style.live)
      this.stopStatusLine = showStatusLine(screen, () => (this.onTerminal.size > 0 ? [] : progress.activities()));
  }

  private started({ step, detail, interactive }: EventOf<'step_started'>): void {
    this.progress?.started(step, detail);
    if (!interactive || this.start?.dryRun) return;
    this.onTerminal.add(step.key);
    this.progress?.announce(step.key);
    this.screen.status('');
  }

  private output({ step, stream, data }: EventOf<'output'>): Promise<void> | void {
    if (step.prefix === undefined) {
      this.progress?.announce(step.key);
      return this.screen.write(this.target(stream), data);
    }
    const prefixer = this.prefixers[stream].get(step.key) ?? new Prefixer(`[${firstLine(step.prefix)}] `);
    this.prefixers[stream].set(step.key, prefixer);
    return this.writeLines(stream, prefixer.write(data));
  }

  private endLines(key: string): void {
    for (const stream of ['stdout', 'stderr'] as const) {
      const rest = this.prefixers[stream].get(key)?.end();
      if (rest) this.writeLines(stream, rest);
      this.prefixers[stream].delete(key);
    }
  }

  private writeLines(stream: Stream, lines: Buffer): Promise<void> | void {
    if (lines.length > 0) this.screen.startLine(this.target(stream));
    return this.screen.write(this.target(stream), lines);
  }

  /** When the entry point returns a value, stdout is kept for that alone. */
  private target(stream: Stream): Stream {
    return this.start?.returns ? 'stderr' : stream;
  }

  private log({ level, message, diff, host, step }: EventOf<'log'>): void {
    const { screen } = this;
    if (!isShown(level, this.style.level)) return;
    if (step && level === 'info') this.progress?.announce(step.key);
    const about = host ?? step?.prefix;
    const text = printable(about ? `[${about}] ${message}` : message);
    if (level === 'warn') screen.line(`${screen.paint('yellow', 'warning:')} ${text}`);
    else if (level === 'error') screen.line(`${screen.paint('red', 'error:')} ${text}`);
    else screen.line(level === 'debug' ? screen.paint('dim', `debug: ${text}`) : text);
    if (diff) screen.line(indented(diff, about ? `[${firstLine(about)}]   ` : '  '));
  }

  private async end(result: RunResult): Promise<void> {
    const { screen, progress } = this;
    this.stopStatusLine?.();
    for (const key of [...this.prefixers.stdout.keys(), ...this.prefixers.stderr.keys()]) this.endLines(key);
    if (progress) screen.line('');
    showErrors(screen, result.errors, this.style.level === 'debug');
    if (progress && result.errors.length > 0) screen.line('');
    const hosts = this.start?.dryRun ? [] : result.hosts;
    if (progress || hosts.some(({ status }) => status !== 'done')) showHosts(screen, hosts, this.start ?? {});
    if (progress && hosts.length > 0) screen.line('');
    if (progress) screen.line(closingLine(screen, result, progress.counts, this.start ?? {}));
    if (progress && result.resume) screen.line(resumeHint(result.resume));
    if (result.value !== undefined && result.value !== null)
      screen.write('stdout', bytesOf(await valueText(result.value)));
  }
}

async function valueText(value: Value): Promise<string> {
  const isData = Array.isArray(value) || isTable(value);
  const text = isData ? (await import('../../values/yaml.ts')).toYaml(value) : String(value);
  return text.endsWith('\n') ? text : `${text}\n`;
}

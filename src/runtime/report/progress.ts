import { firstLine, formatDuration, indented } from '../../values/display.ts';
import type { RunEvent, StepOutcome, StepRun } from '../events.ts';
import { isPart } from './parts.ts';
import type { Colour, Screen } from './screen.ts';
import type { Activity } from './status-line.ts';
import { changedWord, type RunMode } from './summary.ts';

interface RunningStep extends Activity {
  step: StepRun;
  announced?: boolean;
  hasParts?: boolean;
  isRepetition?: boolean;
}

export interface ProgressStyle {
  /** A status line shows what runs, so a step gets a heading only when something is written under it. */
  live?: boolean;
  /** Show each command with its values. */
  detailed?: boolean;
  /** Start each line with the time of day. */
  stamped?: boolean;
}

/** The lines that say how the steps are getting on. */
export class ProgressLines {
  readonly counts = new Map(
    ['ok', 'changed', 'planned', 'skipped', 'failed but allowed', 'failed'].map((how) => [how, 0]),
  );
  private readonly running = new Map<string, RunningStep>();
  /** Of finished steps too, since `on-fail` and `finally` run after their step. */
  private readonly depths = new Map<string, number>();

  constructor(
    private readonly screen: Screen,
    private readonly style: ProgressStyle,
    private readonly mode: RunMode,
  ) {}

  activities(): Activity[] {
    return [...this.running.values()].filter(({ hasParts }) => !hasParts);
  }

  started(step: StepRun, detail?: string): void {
    const depth = this.depthOf(step);
    const showsDetail = detail && (this.mode.dryRun || this.style.detailed);
    // A step's run on one host stands under the heading of the whole, and its lines name the host.
    const isRepetition =
      !showsDetail && step.prefix !== undefined && this.running.get(step.parent ?? '')?.step.id === step.id;
    this.running.set(step.key, {
      step,
      title: titleOf(step),
      since: Date.now(),
      announced: isRepetition,
      isRepetition,
    });
    if (showsDetail || this.mode.dryRun || !this.style.live) this.announce(step.key);
    if (showsDetail) this.screen.line(this.screen.paint('dim', indented(detail, '  '.repeat(depth + 2))));
  }

  announce(key: string): void {
    const running = this.running.get(key);
    if (!running || running.announced) return;
    running.announced = true;
    this.say(running.step, 'cyan', '▸', this.mode.dryRun ? running.step.action : '');
  }

  transferred({ step, bytes, total }: Extract<RunEvent, { type: 'transfer' }>): void {
    const running = this.running.get(step.key);
    if (!running) return;
    const last = running.transfer;
    const goesOn = last && last.total === total && last.bytes <= bytes;
    running.transfer = goesOn ? { ...last, bytes } : { bytes, total, since: Date.now(), bytesBefore: bytes };
  }

  retried({ step, attempt, attempts, delayMs, error }: Extract<RunEvent, { type: 'retry' }>): void {
    const next = `trying again${delayMs > 0 ? ` in ${formatDuration(delayMs)}` : ''}`;
    this.say(step, 'yellow', '↻', `attempt ${attempt} of ${attempts} failed, ${next}: ${firstLine(error.message)}`);
  }

  finished(step: StepRun, { status, durationMs, changed, reason, error, allowed }: StepOutcome): void {
    const hasParts = this.running.get(step.key)?.hasParts;
    const failure = allowed ? 'failed but allowed' : 'failed';
    const how = status === 'failed' ? failure : status !== 'skipped' && changed ? 'changed' : status;
    const beganHere = !error?.step || error.step.key === step.key;
    if (!hasParts || (error && beganHere)) this.counts.set(how, (this.counts.get(how) ?? 0) + 1);
    const time = formatDuration(durationMs);
    if (status === 'skipped') this.say(step, 'dim', '-', `skipped${reason ? `: ${firstLine(reason)}` : ''}`);
    else if (status === 'failed') {
      const cause = error && beganHere ? `: ${firstLine(error.message)}` : '';
      this.say(step, allowed ? 'yellow' : 'red', allowed ? '!' : '✗', `${time}, ${failure}${cause}`);
    } else if (this.mode.check && status === 'planned' && !hasParts) this.say(step, 'cyan', '○', 'not run');
    else if (!this.mode.dryRun) this.say(step, 'green', '✓', changed ? `${time}, ${changedWord(this.mode)}` : time);
    else if (!this.running.has(step.key) || reason) this.say(step, 'cyan', '▸', firstLine(reason ?? ''));
    this.running.delete(step.key);
  }

  /** Also gives the step that contains it its heading. */
  private depthOf(step: StepRun): number {
    const parent = this.running.get(step.parent ?? '');
    if (parent) {
      parent.hasParts ||= isPart(step, parent.step);
      this.announce(parent.step.key);
    }
    const depth = (this.depths.get(step.parent ?? '') ?? -1) + (parent?.isRepetition ? 0 : 1);
    this.depths.set(step.key, depth);
    return depth;
  }

  private say(step: StepRun, colour: Colour, mark: string, note: string): void {
    const { screen } = this;
    const margin = '  '.repeat(this.depthOf(step));
    const stamp = this.style.stamped ? `${new Date().toISOString()} ` : '';
    const remark = note && `  ${screen.paint(colour === 'red' || colour === 'yellow' ? colour : 'dim', note)}`;
    const title = mark === '▸' ? screen.paint('bold', titleOf(step)) : titleOf(step);
    screen.line(`${stamp}${margin}${screen.paint(colour, mark)} ${title}${remark}`);
  }
}

function titleOf({ label, role, prefix, host, delegate, item }: StepRun): string {
  const tag = prefix && prefix !== label ? `[${prefix}] ` : '';
  const unlessInPrefix = (part: string | undefined, word: string): string =>
    part && !prefix?.includes(part) ? ` ${word} ${firstLine(part)}` : '';
  const name = `${tag}${role === 'step' ? '' : `${role}: `}${label}`;
  return `${firstLine(name)}${unlessInPrefix(item, 'for')}${delegate ? ` on ${delegate}` : unlessInPrefix(host, 'on')}`;
}

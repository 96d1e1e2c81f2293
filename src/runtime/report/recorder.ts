import type { Stream } from '../../program/index.ts';
import type { Product } from '../../program/product.ts';
import { toJson } from '../../values/json.ts';
import type { Reversed, RunEvent, RunResult, StepOutcome, StepRun } from '../events.ts';
import { publicFields } from './json-view.ts';

/** How much of the end of each stream a report keeps. */
const TAIL_BYTES = 16 * 1024;
/** How much of the start of a step's diffs. */
const DIFF_LENGTH = 64 * 1024;

export interface StepReport extends StepRun, StepOutcome, Partial<Record<Stream, string>> {
  detail?: string;
  attempts: number;
  /** The start of its output was left out. */
  truncated?: boolean;
  /** Of all its changes, in a run that shows diffs. */
  diff?: string;
  diffTruncated?: boolean;
}

export interface Report extends RunResult {
  version: 1;
  scenario: string;
  product?: Product;
  entry?: string;
  dryRun: boolean;
  check?: true;
  startedAt: string;
  warnings?: { host?: string; message: string }[];
  reversals?: Reversed[];
  /** In the order that they began, each after the step that contains it. */
  steps: StepReport[];
}

interface Recorded {
  report: StepReport;
  tails: Partial<Record<Stream, Buffer>>;
}

/** Builds a report from a run's events. */
export class Recorder {
  readonly report: Report;
  private readonly running = new Map<string, Recorded>();

  constructor(scenario: string, product?: Product) {
    const outcome: RunResult = { status: 'interrupted', exitCode: 1, durationMs: 0, changed: 0, errors: [], hosts: [] };
    const startedAt = new Date().toISOString();
    this.report = { version: 1, scenario, product, dryRun: false, startedAt, ...outcome, steps: [] };
  }

  record(event: RunEvent): void {
    if (event.type === 'run_started')
      Object.assign(this.report, { entry: event.entry, dryRun: event.dryRun, check: event.check });
    else if (event.type === 'step_started') this.open(event.step).report.detail = event.detail;
    else if (event.type === 'retry') this.open(event.step).report.attempts = event.attempt + 1;
    else if (event.type === 'output') this.keepTail(event.step, event.stream, event.data);
    else if (event.type === 'log') this.keepMessage(event);
    else if (event.type === 'step_finished') {
      const { type: _, step, ...outcome } = event;
      const { report, tails } = this.open(step);
      Object.assign(report, outcome, { stdout: tails.stdout?.toString(), stderr: tails.stderr?.toString() });
      if (outcome.status === 'skipped') report.attempts = 0;
      this.running.delete(step.key);
    } else if (event.type === 'run_finished') {
      const { type: _, ...result } = event;
      Object.assign(this.report, result);
    }
  }

  private keepMessage({ level, message, diff, step, host, reversal }: Extract<RunEvent, { type: 'log' }>): void {
    const { report } = this;
    if (step && diff) keepDiff(this.open(step).report, diff);
    if (reversal) {
      report.reversals ??= [];
      report.reversals.push(reversal);
    } else if (level === 'warn') {
      report.warnings ??= [];
      report.warnings.push({ host: host ?? step?.host, message });
    }
  }

  private keepTail(step: StepRun, stream: Stream, data: Buffer): void {
    const recorded = this.running.get(step.key);
    if (!recorded) return;
    const before = recorded.tails[stream] ?? Buffer.alloc(0);
    if (before.length + data.length > TAIL_BYTES) recorded.report.truncated = true;
    recorded.tails[stream] = Buffer.concat([before, data.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
  }

  private open(step: StepRun): Recorded {
    let recorded = this.running.get(step.key);
    if (!recorded) {
      // A step whose end is never heard of did not succeed.
      recorded = { report: { ...step, status: 'failed', durationMs: 0, attempts: 1 }, tails: {} };
      this.running.set(step.key, recorded);
      this.report.steps.push(recorded.report);
    }
    return recorded;
  }
}

function keepDiff(step: StepReport, diff: string): void {
  if (step.diffTruncated) return;
  const all = `${step.diff ?? ''}${diff.replace(/\n?$/, '\n')}`;
  step.diff = all.slice(0, all.lastIndexOf('\n', DIFF_LENGTH) + 1);
  if (step.diff !== all) step.diffTruncated = true;
}

export const renderJsonReport = (report: Report): string => `${toJson(publicFields(report), 2)}\n`;

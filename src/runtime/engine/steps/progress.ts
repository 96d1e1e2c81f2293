import type { Step } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { fileAndLine } from '../../../program/span.ts';
import { actionName, isAction, runsOnHost } from '../../../program/walk.ts';
import { UnknownValue } from '../../../values/context.ts';
import type { StepRun } from '../../events.ts';
import { type Frame, showsDiffs } from '../frame.ts';
import type { RunHost } from '../host.ts';
import { type Outcome, recordOf } from '../outcome.ts';
import { type Replayed, stepKey } from '../position.ts';
import { BYPASSED, DONE_EARLIER } from '../replay-reasons.ts';
import { recordKey } from '../scope.ts';

/** Tells the views, and later steps, how one run of a step goes. */
export class StepProgress {
  readonly ref: StepRun;
  /** Set for a step that a resumed run does not perform. */
  replayed: Replayed | undefined;
  /** What its own action has changed, or would, in all attempts. */
  readonly changes: string[] = [];
  /** Its action's, in the latest attempt. */
  detail: string | undefined;
  readonly #began = Date.now();
  #hasStarted = false;
  #delegate: RunHost | undefined;

  constructor(
    readonly step: Step,
    private readonly frame: Frame,
  ) {
    const { id, label, name, at, body, hosts } = step;
    const isOnHost = !hosts && isAction(body) && runsOnHost(body);
    this.replayed = frame.replayed;
    this.ref = {
      key: stepKey(step, frame),
      id,
      parent: frame.parent?.key,
      label,
      name,
      action: actionName(body),
      role: frame.role,
      source: fileAndLine(at),
      host: (frame.host ?? (isOnHost ? frame.run.inventory.server : undefined))?.name,
      item: frame.items?.[0],
      prefix: frame.prefix,
    };
    if (isOnHost && !step.delegate) this.actingIn(frame);
  }

  /** From now on it is shown as acting on this frame's delegate, if there is one. */
  actingIn({ delegate }: Frame): this {
    this.#delegate = delegate;
    if (delegate) this.ref.delegate = delegate.name;
    return this;
  }

  /** Its lines start with the current host's name, so those that tell of an effect have to say where that is. */
  get onDelegate(): string {
    return this.#delegate ? ` on ${this.#delegate.name}` : '';
  }

  /** Only the first call counts, however many attempts there are. */
  start(detail?: string): void {
    const { body } = this.step;
    const interactive = (body.action === 'local' && body.interactive) || undefined;
    this.detail = detail;
    if (!this.#hasStarted) void this.frame.run.emit({ type: 'step_started', step: this.ref, detail, interactive });
    this.#hasStarted = true;
  }

  change(what: string, diff?: string): void {
    const { run } = this.frame;
    const message = `${run.performer.makesChanges ? 'change' : 'would change'}${this.onDelegate}: ${what}`;
    this.changes.push(what);
    void run.emit({ type: 'log', level: 'info', message, diff: showsDiffs(run) ? diff : undefined, step: this.ref });
  }

  /** Says what a check cannot look at. */
  cannotForesee(note: string): void {
    const { run } = this.frame;
    run.log('info', note, this.ref);
    run.options.onFinding?.({ type: 'unforeseen', key: this.ref.key, note: run.masker.mask(note) });
  }

  finish(outcome: Outcome, allowed?: boolean): void {
    const { status, changed = false, reason, faults, record } = outcome;
    const exitCode = typeof record?.exit_code === 'number' ? record.exit_code : undefined;
    const durationMs = Date.now() - this.#began;
    const facts = { status, durationMs, exitCode, changed, reason, error: faults[0], allowed: allowed || undefined };
    const shown = this.replayed
      ? { status: 'skipped' as const, durationMs, reason: this.#whyReplayed(outcome, allowed) }
      : facts;
    void this.frame.run.emit({ type: 'step_finished', step: this.ref, ...shown, changes: this.changes });
    if (this.changes.length > 0) this.#countChange();
    this.record(outcome);
  }

  #countChange(): void {
    const { run } = this.frame;
    const host =
      this.#delegate ?? this.frame.host ?? (runsOnHost(this.step.body) ? run.inventory.defaultHost : undefined);
    run.changeCount++;
    if (host) host.changeCount = (host.changeCount ?? 0) + 1;
  }

  #whyReplayed({ status, reason }: Outcome, allowed?: boolean): string | undefined {
    if (this.replayed === 'bypassed') return BYPASSED;
    if (status === 'failed') return `it failed in the earlier run${allowed ? ', which was allowed' : ''}`;
    return status === 'skipped' ? reason : DONE_EARLIER;
  }

  /** Makes the outcome readable as `steps.NAME`. */
  record(outcome: Outcome): void {
    if (this.step.name === undefined) return;
    const key = recordKey(canonicalName(this.step.name));
    const isUnknown = outcome.status === 'planned' || this.frame.uncertain;
    this.frame.scope.assign(key, isUnknown ? new UnknownValue(key) : recordOf(outcome));
  }
}

// All that a module can do, on top of the engine's actions.

import type { ActionReport, ModuleHost, ModuleJob, ModuleResult } from '../../../playbook/modules/definition.ts';
import { builders } from '../../../program/builders.ts';
import type { Action, Binding } from '../../../program/index.ts';
import { MAX_CAPTURE_BYTES } from '../../../program/limits.ts';
import { bytesOf } from '../../../values/bytes.ts';
import { Missing, RunError } from '../../../values/errors.ts';
import { prepareAction } from '../../actions/index.ts';
import type { ActionContext, ActionResult } from '../../engine/action-context.ts';
import { actingHost, type Frame } from '../../engine/frame.ts';
import { failed, type Outcome, succeeded } from '../../engine/outcome.ts';
import { contextFor } from '../../engine/steps/context.ts';
import { Outputs } from '../../engine/steps/outputs.ts';
import type { StepProgress } from '../../engine/steps/progress.ts';
import { withAbort } from '../../engine/steps/signals.ts';
import { StreamSink } from '../../engine/steps/streams.ts';
import type { Machine, NamedScript } from '../../hosts/machine.ts';
import { unifiedDiff } from '../../transfer/changes/diff.ts';
import { pendingTexts } from '../../transfer/changes/pending.ts';
import type { Discretion } from './discretion.ts';

const STDERR_KEPT = 4096;

export interface ModuleSetting
  extends Pick<
    ModuleHost,
    'isCheck' | 'values' | 'store' | 'delegate' | 'outputFolder' | 'sudo' | 'written' | 'defaultsOf'
  > {
  progress: StepProgress;
  frame: Frame;
  discretion: Discretion;
  showsDiffs: boolean;
  /** `environment` */
  env: Record<string, string>;
  /** Awaited before all that is more than a look. */
  beforeActing?(): Promise<void>;
}

/** For one attempt at one task, on one host and for one item. */
export class TaskHost implements ModuleHost {
  readonly isCheck: boolean;
  readonly values: ModuleHost['values'];
  readonly store: ModuleHost['store'];
  readonly delegate: string | undefined;
  readonly outputFolder: string;
  readonly sudo: string | undefined;
  readonly written: ModuleHost['written'];
  readonly defaultsOf: ModuleHost['defaultsOf'];
  readonly signal: AbortSignal;
  /** As they were shown. */
  readonly changes: string[] = [];
  /** It has named a change that no operation can take back. */
  hasOwnChange = false;
  /** The end of what its operations have printed, for the message of a failure. */
  stderr = '';
  readonly #ownTexts = new Map<string, string>();

  constructor(private readonly setting: ModuleSetting) {
    ({ isCheck: this.isCheck, values: this.values, store: this.store, written: this.written } = setting);
    ({
      delegate: this.delegate,
      outputFolder: this.outputFolder,
      sudo: this.sudo,
      defaultsOf: this.defaultsOf,
    } = setting);
    this.signal = setting.frame.signal;
  }

  /** A task whose `check_mode` differs from the run's must not mix what is planned with what is there. */
  get plannedTexts(): Map<string, string> {
    const { frame } = this.setting;
    return this.isCheck && !frame.run.performer.makesChanges ? pendingTexts(actingHost(frame).machine) : this.#ownTexts;
  }

  passOver(result?: ModuleResult): ModuleResult {
    const { ref, detail } = this.setting.progress;
    const { options, masker } = this.setting.frame.run;
    // The log says `skipped`, as Ansible's does, so only a view is told more.
    options.onFinding?.({ type: 'unforeseen', key: ref.key, note: `would run: ${masker.mask(detail ?? ref.action)}` });
    return { ...result, skipped: true };
  }

  operate(...[operation, values, edit]: Parameters<ModuleHost['operate']>): Promise<ActionReport> {
    const { frame, showsDiffs } = this.setting;
    const diff =
      edit && showsDiffs
        ? unifiedDiff(edit.path, edit.old, edit.text, (text) => frame.run.masker.mask(text))
        : undefined;
    const { literal, list } = builders;
    const fields = Object.entries(values).flatMap(([name, value]): Binding[] =>
      value === undefined ? [] : [{ name, value: Array.isArray(value) ? list(value) : literal(value) }],
    );
    return this.perform(
      { action: 'operation', operation, fields, sudo: this.sudo ? literal(this.sudo) : undefined },
      diff,
    );
  }

  async perform(action: Action, givenDiff?: string): Promise<ActionReport> {
    const { progress, frame } = this.setting;
    await this.setting.beforeActing?.();
    const output: Buffer[] = [];
    const changesBefore = this.changes.length;
    let result: ActionResult = {};
    let thrown: unknown;
    const act = async (here: Frame): Promise<Outcome> => {
      try {
        const prepared = await prepareAction(action, this.#contextIn(here, output, givenDiff));
        result = this.isCheck ? ((await prepared.check?.()) ?? { changed: true }) : await prepared.perform();
        if (result.failure) throw new RunError(result.failure.message, result.failure.help);
        if (result.dependsOn !== undefined) throw new Missing(result.dependsOn);
        return { ...succeeded(), changed: result.changed || this.changes.length > changesBefore };
      } catch (error) {
        thrown = error;
        return failed(error);
      }
    };
    const watched = { step: { ...progress.step, body: action }, ref: progress.ref, replayed: undefined };
    const { records } = frame.run;
    const { faults, changed = false } = await (records && !this.isCheck
      ? records.aroundAction(watched, frame, act)
      : act(frame));
    if (faults[0]) throw thrown ?? new RunError(faults[0].message, faults[0].help);
    return { changed, fields: result.fields ?? {}, output: Buffer.concat(output) };
  }

  async run({ program, isShown, cwd = this.setting.frame.cwd, ...job }: ModuleJob): ReturnType<ModuleHost['run']> {
    const { frame, discretion } = this.setting;
    if (!('look' in program)) await this.setting.beforeActing?.();
    const kept = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
    let size = 0;
    return withAbort(this.signal, async (controller) => {
      const sinks = this.#sinks();
      const { exitCode } = await this.#withEnv(actingHost(frame).machine).run({
        ...job,
        program: 'look' in program ? { scripts: [storedLook(program.look)] } : program,
        cwd,
        sudo: this.sudo,
        signal: controller.signal,
        onOutput(stream, data) {
          size += data.length;
          if (size > MAX_CAPTURE_BYTES) return controller.abort(tooMuchOutput());
          kept[stream].push(data);
          return isShown && !discretion.isSecret ? sinks[stream].write(data) : undefined;
        },
      });
      controller.signal.throwIfAborted();
      await sinks.stdout.end();
      await sinks.stderr.end();
      return { exitCode, stdout: Buffer.concat(kept.stdout), stderr: Buffer.concat(kept.stderr) };
    });
  }

  change(what: string, diff?: string): void {
    this.hasOwnChange = true;
    this.#tellChange(what, diff);
  }

  print(text: string): void {
    const { stdout } = this.#sinks();
    void stdout.write(bytesOf(`${this.setting.discretion.shown(text).replace(/\n$/, '')}\n`));
    void stdout.end();
  }

  warn(message: string): void {
    const { frame, progress, discretion } = this.setting;
    frame.run.log('warn', `${progress.ref.source}: ${discretion.shown(message)}`, progress.ref);
  }

  addSecret(text: string): void {
    this.setting.frame.run.addSecret(text);
  }

  async ask(text: string, isSecret: boolean): Promise<string | undefined> {
    const { run } = this.setting.frame;
    const answer = await run.ask?.({ about: isSecret ? 'secret' : 'text', text: run.masker.mask(text) }, this.signal);
    if (isSecret) run.addSecret(answer);
    return answer;
  }

  #tellChange(what: string, diff: string | undefined): void {
    const { frame, progress, discretion, showsDiffs } = this.setting;
    const shown = discretion.shown(what);
    this.changes.push(shown);
    void frame.run.emit({
      type: 'log',
      level: 'info',
      message: `${this.isCheck ? 'would change' : 'change'}${this.delegate ? ` on ${this.delegate}` : ''}: ${shown}`,
      diff: showsDiffs && !discretion.isSecret ? diff : undefined,
      step: progress.ref,
    });
  }

  #sinks(): Record<'stdout' | 'stderr', StreamSink> {
    const { progress, frame } = this.setting;
    const sink = (stream: 'stdout' | 'stderr'): StreamSink =>
      new StreamSink(stream, progress, frame.run, () => undefined);
    return { stdout: sink('stdout'), stderr: sink('stderr') };
  }

  #contextIn(frame: Frame, output: Buffer[], givenDiff: string | undefined): ActionContext {
    const { progress, discretion, showsDiffs } = this.setting;
    const sinks = { ...this.#sinks(), outputs: new Outputs(progress.step, frame) };
    const context = contextFor(progress, frame, sinks, () => undefined);
    return {
      ...context,
      remote: () => this.#withEnv(context.remote()),
      output: (stream, data) => {
        if (stream === 'stdout') output.push(data);
        else this.stderr = frame.run.masker.mask(this.stderr + data.toString()).slice(-STDERR_KEPT);
      },
      keep: (data) => void output.push(data),
      progress: (path, bytes, total) => context.progress(discretion.shown(path), bytes, total),
      change: (what, diff = givenDiff) => this.#tellChange(what, diff),
      log: (level, message) => context.log(level, discretion.shown(message)),
      showsDiffs: showsDiffs && !discretion.isSecret,
    };
  }

  /** `--undo` repeats only one of the restarts that have the same words, so these name the task and the item too. */
  #valuesForRecord(): Record<string, string> {
    const { progress, discretion } = this.setting;
    if (!discretion.hasNoLog) return {};
    const { label, source, item } = progress.ref;
    const place = [source, item, `change ${this.changes.length + 1}`].filter(Boolean).join(', ');
    return { __scc_hidden_as: `${label} at ${place} ${discretion.shown('')}` };
  }

  #withEnv(machine: Machine): Machine {
    const withEnv: Machine = {
      target: machine.target,
      run: (job) =>
        machine.run({
          ...job,
          env: { ...this.setting.env, ...job.env },
          values: { ...job.values, ...('scripts' in job.program && this.#valuesForRecord()) },
        }),
      sftp: () => machine.sftp(),
      reconnect: (signal) => machine.reconnect(signal),
    };
    pendingTexts(withEnv, this.plannedTexts);
    return withEnv;
  }
}

const storedLooks = new Map<string, NamedScript>();

function storedLook(code: string): NamedScript {
  const script = storedLooks.get(code) ?? { name: `look${storedLooks.size}`, code };
  storedLooks.set(code, script);
  return script;
}

const tooMuchOutput = (): RunError =>
  new RunError(
    `the output is larger than the ${MAX_CAPTURE_BYTES / 2 ** 20} MiB that a task can keep`,
    'redirect it to a file, and fetch that',
  );

import { resolve } from 'node:path';
import type { Action, Stream } from '../../program/index.ts';
import { UnknownValue } from '../../values/context.ts';
import { RunError } from '../../values/errors.ts';
import { prepareAction } from '../actions/index.ts';
import type { ActionContext, ActionResult } from './action-context.ts';
import type { Frame } from './frame.ts';
import { sourcePathIn, textIn, valueIn, valuesOf } from './frame-values.ts';
import { faultOf, type Outcome } from './outcome.ts';
import { Outputs } from './outputs.ts';
import type { Progress } from './progress.ts';
import { withAbort } from './signals.ts';
import { StreamSink } from './streams.ts';

type Sinks = Record<Stream, StreamSink>;

export function runAction(action: Action, progress: Progress, outer: Frame): Promise<Outcome> {
  return withAbort(outer.signal, async (controller) => {
    const frame = { ...outer, signal: controller.signal };
    const sink = (stream: Stream): StreamSink =>
      new StreamSink(stream, progress, frame.run, (why) => controller.abort(why));
    const sinks = { stdout: sink('stdout'), stderr: sink('stderr') };
    const outputs = new Outputs(progress.step, frame);
    let result: ActionResult | undefined;
    let error: unknown;
    try {
      result = await perform(action, progress, contextFor(progress, frame, sinks, outputs));
    } catch (thrown) {
      error = thrown;
    }
    await sinks.stdout.end();
    await sinks.stderr.end();

    if (frame.run.options.dryRun && !result) {
      frame.run.hasPlanned = true;
      outputs.markUnknown();
      if (error === undefined) return { status: 'planned', faults: [] };
    }
    return outcomeOf(result ?? {}, error, progress, sinks, outputs);
  });
}

/** Undefined when a dry run passes over the action. */
async function perform(action: Action, progress: Progress, context: ActionContext): Promise<ActionResult | undefined> {
  try {
    const prepared = await prepareAction(action, context);
    context.signal.throwIfAborted();
    progress.start(prepared.detail);
    return context.frame.run.options.dryRun && !prepared.harmless ? undefined : await prepared.perform();
  } catch (error) {
    if (!(error instanceof UnknownValue)) throw error;
    progress.start(`<unknown: ${error.variable}>`);
    return undefined;
  }
}

function outcomeOf(result: ActionResult, thrown: unknown, progress: Progress, sinks: Sinks, outputs: Outputs): Outcome {
  const { exitCode, changed, fields, failure, exit } = result;
  const texts = { stdout: sinks.stdout.text(), stderr: sinks.stderr.text() };
  let error: unknown =
    sinks.stdout.overflow ??
    sinks.stderr.overflow ??
    thrown ??
    (failure && new RunError(failure.message, failure.help));
  try {
    if (error === undefined) outputs.takeStreams((stream) => texts[stream]);
  } catch (unreadable) {
    error = unreadable;
  }
  const record = {
    ...fields,
    ...texts,
    outputs: outputs.values,
    ...(exitCode === undefined ? {} : { exit_code: exitCode }),
  };
  if (error === undefined) return { status: 'ok', faults: [], changed, record, exit };
  const fault = { ...faultOf(error, progress.ref), exitCode, stderr: sinks.stderr.tail() };
  return { status: 'failed', faults: [fault], changed, record };
}

function contextFor({ ref }: Progress, frame: Frame, sinks: Sinks, outputs: Outputs): ActionContext {
  const { run } = frame;
  const expandHome = (path: string): string => path.replace(/^~(?=\/|$)/, () => run.home);
  return {
    frame,
    values: valuesOf(frame),
    value: (expr) => valueIn(frame, expr),
    text: (expr) => textIn(frame, expr),
    sourcePath: (path) => sourcePathIn(frame, path),
    files: run.files,
    env: () => Object.fromEntries(frame.env.snapshot()),
    cwd: frame.cwd,
    localPath: (path) => resolve(run.options.cwd, expandHome(frame.cwd ?? ''), expandHome(path)),
    local: () => run.machines.local,
    remote: () => (frame.host ?? run.inventory.defaultHost).machine,
    host: frame.host?.name,
    output: (stream, data) => sinks[stream].write(data),
    keep: (data) => sinks.stdout.keep(data),
    progress: (path, bytes, total) => void run.emit({ type: 'transfer', step: ref, path, bytes, total }),
    log: (level, message) => run.log(level, message, ref),
    signal: frame.signal,
    assign: (name, value, secret) => outputs.assign(name, value, secret),
  };
}

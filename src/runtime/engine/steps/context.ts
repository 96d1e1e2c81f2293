import { resolve } from 'node:path';
import type { Stream } from '../../../program/index.ts';
import { UnknownValue } from '../../../values/context.ts';
import type { ActionContext, TemplateFiller } from '../action-context.ts';
import { actingHost, type Frame, showsDiffs } from '../frame.ts';
import { fillerOf, showsUnknown, valuesOf } from '../frame-values.ts';
import type { Outputs } from './outputs.ts';
import type { StepProgress } from './progress.ts';
import type { StreamSink } from './streams.ts';

/** Where all that one attempt at an action produces goes. */
export interface ActionSinks extends Record<Stream, StreamSink> {
  outputs: Outputs;
}

/** `onUnknown` is called whenever the action reads a value that is unknown. */
export function contextFor(
  progress: StepProgress,
  frame: Frame,
  sinks: ActionSinks,
  onUnknown: () => void,
): ActionContext {
  const step = progress.ref;
  const { run, throughRecords = (machine) => machine } = frame;
  const { options } = run;
  const expandHome = (path: string): string => path.replace(/^~(?=\/|$)/, () => run.home);
  return {
    ...noticingUnknown(fillerOf(frame), onUnknown),
    values: valuesOf(frame),
    assign: (name, value, secret) => sinks.outputs.assign(name, value, secret),
    assignUnknown: (name) => frame.scope.assign(name, new UnknownValue(name)),
    inputSources: () => ({ given: run.givenInputs(), env: options.env, ask: run.ask, signal: frame.signal, step }),

    env: () => Object.fromEntries(frame.env.snapshot()),
    processEnv: options.env,
    environment: frame.env,

    masker: run.masker,
    addSecret: (value) => run.addSecret(value),
    noteEnv: (name, value) => run.noteEnv(name, value),

    files: run.files,
    hasUnmadeChanges: run.hasUnmadeChanges,
    hostHasPendingChange: actingHost(frame).hasPendingChange === true,
    home: run.home,
    cwd: frame.cwd,
    localPath: (path) => resolve(options.cwd, expandHome(frame.cwd ?? ''), expandHome(path)),

    local: () => throughRecords(run.machines.local),
    remote: () => throughRecords(actingHost(frame).machine),
    host: (frame.delegate ?? frame.host)?.name,
    providers: run.providerServices,

    output: (stream, data) => sinks[stream].write(data),
    keep: (data) => sinks.stdout.keep(data),
    progress: (path, bytes, total) => void run.emit({ type: 'transfer', step, path, bytes, total }),
    change: (what, diff) => progress.change(what, diff),
    showsDiffs: showsDiffs(run),
    log: (level, message) => run.log(level, message, step),
    hasTerminal: !options.lacksTerminal,

    signal: frame.signal,
    abandon: run.abandon,
  };
}

function noticingUnknown(filler: TemplateFiller, onUnknown: () => void): TemplateFiller {
  const noticed = (text: string): string => {
    if (showsUnknown(text)) onUnknown();
    return text;
  };
  return {
    value(expr) {
      try {
        return filler.value(expr);
      } catch (error) {
        if (error instanceof UnknownValue) onUnknown();
        throw error;
      }
    },
    text: (expr) => noticed(filler.text(expr)),
    sourcePath(written) {
      const source = filler.sourcePath(written);
      return { ...source, path: noticed(source.path) };
    },
  };
}

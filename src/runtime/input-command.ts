// An input whose value a command prints, such as the client of a password store.

import { finished } from 'node:stream/promises';
import type { Command, Input } from '../program/index.ts';
import { MAX_INPUT_COMMAND_KIB } from '../program/limits.ts';
import { hasSeveralLines } from '../program/several-lines.ts';
import { textOf } from '../values/bytes.ts';
import { UnknownValue } from '../values/context.ts';
import { RunError } from '../values/errors.ts';
import { convertInput } from '../values/input.ts';
import { secretsOfInput } from '../values/secrets/parts.ts';
import type { Value } from '../values/value.ts';
import type { Frame } from './engine/frame.ts';
import { fillerOf } from './engine/frame-values.ts';
import { withAbort } from './engine/steps/signals.ts';
import { fillCommand } from './fill-command.ts';
import { runOnTerminal } from './hosts/shell/terminal.ts';
import { unlessAborted } from './hosts/shell/wait.ts';

export function holdBack({ name, written }: Input, { scope }: Frame): void {
  scope.declare(name, () => {
    throw new RunError(
      `input ${written} is read before its command has run`,
      'commands run in the order of their inputs, after the env files are read',
    );
  });
}

/** It stops at the first fault, since the next command might ask for a passphrase. */
export async function settleByCommands(inputFrames: [Input, Frame][]): Promise<RunError[]> {
  for (const [input, frame] of inputFrames) {
    const { command, name } = input;
    try {
      const runs = command && frame.run.performer.contactsMachines;
      frame.scope.declare(name, runs ? await valueFrom(command, input, frame) : new UnknownValue(name));
    } catch (error) {
      if (error instanceof RunError) return [error];
      throw error;
    }
  }
  return [];
}

async function valueFrom(command: Command, input: Input, frame: Frame): Promise<Value> {
  const { run } = frame;
  let text: string;
  try {
    text = textOf(await outputOf(command, frame)).replace(/\r?\n$/, '');
    if (text.includes('\0') || text.includes('\x01')) throw new RunError('it printed binary data');
    if (text === '' && !input.optional) throw new RunError('it printed nothing');
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    throw new RunError(
      `the command of input ${input.written} gave no value: ${error.message}`,
      error.help ?? `mend it, or give the value with SCC_VAR_${input.name.toUpperCase()} or --var-file`,
    );
  }
  run.addSecret(secretsOfInput(input, text));
  const value = convertInput(input, text || undefined, { origin: 'its command', home: run.options.env.HOME });
  run.addSecret(secretsOfInput(input, value));
  return value;
}

/** Its stderr, and a terminal's keys, go straight to and from the operator, so that it can ask for a passphrase. */
async function outputOf(command: Command, frame: Frame): Promise<Buffer> {
  const { options, masker, files, machines, abandon, ask } = frame.run;
  const context = { ...fillerOf(frame), masker, files, log: frame.run.log.bind(frame.run) };
  const job = await fillCommand({ command, errexit: hasSeveralLines(command) }, context).load();
  const chunks: Buffer[] = [];
  let size = 0;
  let isRead: Promise<unknown> = Promise.resolve();
  options.lendTerminal?.(true);
  return withAbort(frame.signal, async (controller) => {
    const { signal } = controller;
    const keep = (chunk: Buffer): void => {
      size += chunk.length;
      if (size <= MAX_INPUT_COMMAND_KIB * 1024) chunks.push(chunk);
      else controller.abort(new RunError(`it printed more than ${MAX_INPUT_COMMAND_KIB} KiB`));
    };
    const { exitCode } = await runOnTerminal(
      { ...job, onOutput: () => {}, signal },
      {
        ...{ cwd: options.cwd, env: options.env, abandon, machine: machines.local },
        lacksInput: !ask || options.lacksTerminal,
        readOutput(stdout) {
          isRead = finished(stdout.on('data', keep)).catch(() => {});
          signal.addEventListener('abort', () => stdout.destroy());
        },
      },
    );
    if (exitCode !== 0)
      throw new RunError(
        `it exited with code ${exitCode}${exitCode === 127 ? ', as when a program is not found' : ''}`,
      );
    await unlessAborted(isRead, signal);
    signal.throwIfAborted();
    return Buffer.concat(chunks);
  }).finally(() => options.lendTerminal?.(false));
}

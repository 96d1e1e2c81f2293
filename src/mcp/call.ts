import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import type { Program } from '../program/index.ts';
import type { Failure, Listener } from '../runtime/events.ts';
import type { RunOptions } from '../runtime/options.ts';
import { runProgram } from '../runtime/run.ts';
import { toText } from '../values/text.ts';
import { titleOf } from './progress.ts';
import { plainJson } from './schema.ts';
import { Transcript } from './transcript.ts';

/** Runs one call. Each has its own connections, variables and output. */
export async function runCall(program: Program, options: RunOptions): Promise<CallToolResult> {
  const [output, account] = [new Transcript('warn'), new Transcript('info')];
  let returns = false;
  const listener: Listener = async (event) => {
    if (event.type === 'run_started') returns = event.returns;
    // A client has no --resume to be told about.
    const told = event.type === 'run_finished' ? { ...event, resume: undefined } : event;
    await Promise.all([options.listener?.(told), output.show(told), account.show(told)]);
  };
  const { status, exitCode, errors, value } = await runProgram(program, { ...options, listener, lacksTerminal: true });
  if (status === 'refused') return refusal(errors);
  if (status !== 'ok') {
    const error =
      errors.map(({ message, step }) => (step ? `${titleOf(step)}: ${message}` : message)).join('\n') ||
      `the run ended with exit code ${exitCode}`;
    return { ...answer(account.text, { error, exit_code: exitCode }), isError: true };
  }
  const isTrial = options.dryRun || options.check;
  if (returns && !isTrial) return answer(toText(value ?? 'null'), { result: plainJson(value) });
  const { text } = isTrial ? account : output;
  return answer(text || 'Done, with no output.', { result: null, output: text });
}

export function refusal(errors: Failure[]): CallToolResult {
  const error = errors.map(({ message, help }) => (help ? `${message}; ${help}` : message)).join('\n');
  return { ...answer(`Nothing was run: ${error}`, { error, exit_code: 2 }), isError: true };
}

const answer = (text: string, structuredContent: Record<string, unknown>): CallToolResult => ({
  content: [{ type: 'text', text }],
  structuredContent,
});

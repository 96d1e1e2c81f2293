import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import type { Program } from '../program/index.ts';
import type { Failure, Listener } from '../runtime/events.ts';
import type { RunFinding } from '../runtime/findings.ts';
import type { RunOptions } from '../runtime/options.ts';
import { tableOf } from '../runtime/preflight/findings.ts';
import { Recorder } from '../runtime/report/recorder.ts';
import { runProgram } from '../runtime/run.ts';
import { kindOf } from '../ui/model/launch/run-kind.ts';
import { toText } from '../values/text.ts';
import { structuredFindings } from './findings.ts';
import { titleOf } from './progress.ts';
import { plainJson } from './schema.ts';
import { Transcript } from './transcript.ts';

/** Runs one call. Each has its own connections, variables and output. */
export async function runCall(program: Program, options: RunOptions): Promise<CallToolResult> {
  const [output, account] = [new Transcript('warn'), new Transcript('info')];
  const recorder = new Recorder(program.name);
  const found: RunFinding[] = [];
  const onFinding = (finding: RunFinding): unknown => found.push(finding);
  let returns = false;
  const listener: Listener = async (event) => {
    if (event.type === 'run_started') returns = event.returns;
    if (event.type !== 'output') recorder.record(event);
    // A client has no --resume to be told about.
    const told = event.type === 'run_finished' ? { ...event, resume: undefined } : event;
    await Promise.all([options.listener?.(told), output.show(told), account.show(told)]);
  };
  const result = await runProgram(program, { ...options, listener, onFinding, lacksTerminal: true });
  const { status, exitCode, errors, value, preflight } = result;
  const kind = kindOf(options);
  const findings = structuredFindings(kind, recorder.report, found);
  if (status === 'refused') return refusal(errors, exitCode, preflight ? tableOf(preflight) : [], findings);
  if (status !== 'ok') {
    const error =
      errors.map(({ message, step }) => (step ? `${titleOf(step)}: ${message}` : message)).join('\n') ||
      `the run ended with exit code ${exitCode}`;
    return { ...answer(account.text, { error, exit_code: exitCode, ...findings }), isError: true };
  }
  if (returns && kind === 'run') return answer(toText(value ?? 'null'), { result: plainJson(value), ...findings });
  // A playbook's commands print nothing, so its tasks are all that there is to tell.
  const { text } = (kind === 'run' && !program.playbook) || kind === 'history' ? output : account;
  return answer(text || 'Done, with no output.', { result: null, output: text, ...findings });
}

/** `table` is the preflight's, if that is what refused. */
export function refusal(errors: Failure[], exitCode = 2, table: string[] = [], findings = {}): CallToolResult {
  const error = errors.map(({ message, help }) => (help ? `${message}; ${help}` : message)).join('\n');
  const text = [`Nothing was run: ${error}`, ...table].join('\n');
  return { ...answer(text, { error, exit_code: exitCode, ...findings }), isError: true };
}

const answer = (text: string, structuredContent: Record<string, unknown>): CallToolResult => ({
  content: [{ type: 'text', text }],
  structuredContent,
});

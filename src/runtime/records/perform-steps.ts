import { bytesOf, textOf } from '../../values/bytes.ts';
import { HostError, RunError } from '../../values/errors.ts';
import type { RecordPart } from './requests.ts';
import { runRecordedOperation } from './reverser.ts';
import { withSecrets } from './secrets-by-name.ts';

type RecordedStep = Partial<Record<string, string>>;

/** Performs what resolve-steps.ts has written, on the host that kept it. */
export async function performSteps(recorded: string, part: RecordPart, secrets: Map<string, string>): Promise<void> {
  for (const step of stepsIn(recorded, secrets)) {
    const asUser = { ...part, account: step.sudo };
    const { run: operation = '', values = '', cwd } = step;
    try {
      if (operation === 'command') await runCommand(step, asUser);
      else await runRecordedOperation(operation, asUser, { __scc_fields: values }, cwd);
    } catch (error) {
      if (!(error instanceof RunError) || error instanceof HostError) throw error;
      if (!step.allow_failure) throw new RunError(`${step.label}: ${error.message}`);
    }
  }
}

function* stepsIn(recorded: string, secrets: Map<string, string>): Generator<RecordedStep> {
  let step: RecordedStep = {};
  let earlierLines = '';
  for (const line of recorded.split('\n')) {
    const [, tag = '', lastLine] = /^(\w+) (.*)$/s.exec(line) ?? [];
    const text = earlierLines + lastLine;
    earlierLines = tag === 'part' ? `${text}\n` : '';
    step[tag] = withSecrets(text, secrets, tag === 'values');
    if (tag !== 'run') continue;
    yield step;
    step = {};
  }
}

async function runCommand(step: RecordedStep, { machine, account, signal }: RecordPart): Promise<void> {
  const { values = '', code = '', ok_codes: okCodes = '0', stdin, cwd } = step;
  const complaint: Buffer[] = [];
  const { exitCode } = await machine.run({
    program: { code: values + code, errexit: step.errexit !== undefined },
    sudo: account,
    cwd,
    stdin: stdin === undefined ? undefined : bytesOf(stdin),
    signal,
    onOutput: (stream, data) => void (stream === 'stderr' && complaint.push(data) > 64 && complaint.shift()),
  });
  if (okCodes.split(' ').includes(String(exitCode))) return;
  const lastWords = textOf(Buffer.concat(complaint)).trim().split('\n').at(-1);
  throw new RunError(`the command exited with code ${exitCode}${lastWords ? `: ${lastWords}` : ''}`);
}

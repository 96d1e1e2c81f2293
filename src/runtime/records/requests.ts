// The controller's half of templates/host/records/README.md.

import requests from '#host/records/requests.sh';
import { bytesOf, textOf } from '../../values/bytes.ts';
import { RunError } from '../../values/errors.ts';
import type { Machine } from '../hosts/machine.ts';

const REQUESTS = { name: 'records/requests', code: requests };

/** One account's part of the record of one run on one host. */
export interface RecordPart {
  machine: Machine;
  scenario: string;
  /** The run's id, a dot, and the host's name. */
  run: string;
  /** The user to become through sudo. */
  account?: string;
  /** The lines that describe the run, for a part that is still to be made. */
  about?: string;
  signal: AbortSignal;
}

export const valuesOfPart = ({ scenario, run, account = '', about = '' }: RecordPart): Record<string, string> => ({
  __scc_scenario: scenario,
  __scc_run: run,
  __scc_account: account,
  __scc_about: about,
});

/** Gives the answer. Each of `values` becomes the variable `__scc_NAME`. */
export async function ask(
  part: RecordPart,
  request: string,
  values: Record<string, string | number> = {},
  input?: string,
): Promise<string> {
  const heard = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  const own = Object.entries({ ...values, request }).map(([name, value]) => [`__scc_${name}`, String(value)]);
  const { exitCode } = await part.machine.run({
    program: { scripts: [REQUESTS] },
    values: { ...valuesOfPart(part), ...Object.fromEntries(own) },
    sudo: part.account,
    stdin: input === undefined ? undefined : bytesOf(input),
    signal: part.signal,
    onOutput: (stream, data) => void heard[stream].push(data),
  });
  if (exitCode === 0) return textOf(Buffer.concat(heard.stdout));
  const [cause] = textOf(Buffer.concat(heard.stderr)).split('\n');
  throw new RunError(cause || `the records cannot be kept: exit code ${exitCode}`);
}

/** The lines of an answer, each split at its tabs. */
export const rowsOf = (answer: string): string[][] =>
  answer
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'));

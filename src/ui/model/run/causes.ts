// Why a run did not end well, and what became of its hosts.

import type { Failure, HostSummary, RunResult } from '../../../runtime/events.ts';
import { groupBy } from '../group-by.ts';
import type { LogLine } from './run-log.ts';
import { isInterruption } from './step-status.ts';

/** Of each stream. */
const LAST_LINES = 3;

export interface RunCause extends Failure {
  hosts: string[];
  /** The end of the step's stdout and stderr, in the order in which they came. */
  lastLines: LogLine[];
  isCancel: boolean;
}

export type HostEnding = HostSummary['status'] | 'cancelled';

/** A fault is told once for all the hosts on which the message and the last lines are the same. */
export function causesOf(errors: Failure[], lines: LogLine[]): RunCause[] {
  const tails = lastLinesOf(
    errors.flatMap((error) => (isInterruption(error) ? [] : (error.step?.key ?? []))),
    lines,
  );
  const tailOf = ({ step }: Failure): LogLine[] => tails.get(step?.key ?? '') ?? [];
  const groups = groupBy(errors, (error) => {
    // The two streams may overtake each other.
    const said = tailOf(error)
      .map(({ text }) => text)
      .sort();
    return JSON.stringify([error.step?.id, error.step?.delegate, error.message, said]);
  });
  return [...groups.values()].map((group) => {
    const first = group[0] as Failure;
    const hosts = [...new Set(group.flatMap(({ step }) => step?.host ?? []))];
    return { ...first, hosts, lastLines: tailOf(first), isCancel: isInterruption(first) };
  });
}

function lastLinesOf(keys: string[], lines: LogLine[]): Map<string, LogLine[]> {
  const tails = new Map(keys.map((key) => [key, [] as LogLine[]]));
  for (const line of keys.length > 0 ? lines : []) {
    const tail = tails.get(line.step ?? '');
    if (line.endsAttempt) tail?.splice(0);
    if (!tail || !line.stream || !line.text.trim()) continue;
    tail.push(line);
    const ofStream = tail.filter(({ stream }) => stream === line.stream);
    if (ofStream.length > LAST_LINES) tail.splice(tail.indexOf(ofStream[0] as LogLine), 1);
  }
  return tails;
}

/** The hosts' names by how they ended. The engine calls a host failed whose step was merely cut off. */
export function hostsByEnding({ hosts, errors }: Pick<RunResult, 'hosts' | 'errors'>): Map<HostEnding, string[]> {
  const errorsOn = groupBy(errors, ({ step }) => step?.host);
  const endingOf = ({ name, status }: HostSummary): HostEnding => {
    // A run that is stopped between two steps of a host may have no error that names it.
    const own = errorsOn.get(name) ?? errors;
    return status === 'failed' && own.length > 0 && own.every(isInterruption) ? 'cancelled' : status;
  };
  return new Map([...groupBy(hosts, endingOf)].map(([ending, group]) => [ending, group.map(({ name }) => name)]));
}

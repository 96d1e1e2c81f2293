// What the failure of some hosts means for the others.

import { fileAndLine, type Span } from '../../../program/span.ts';
import { RunError } from '../../../values/errors.ts';
import { faultOf } from '../../engine/outcome.ts';
import type { PlayBatch, PlayHost, TaskPlace } from './state.ts';

/** Takes it out of `ansible_play_hosts`. */
export function dropOut({ name }: PlayHost, { names }: PlayBatch): void {
  names.active = names.active.filter((other) => other !== name);
  names.batch = names.batch.filter((other) => other !== name);
}

/** For a fault that belongs to no one task, such as a role's file of variables that cannot be read. */
export function failAll(hosts: PlayHost[], batch: PlayBatch, error: unknown, at: Span): void {
  if (!(error instanceof RunError)) throw error;
  const fault = { ...faultOf(error), message: `${fileAndLine(at)}: ${error.message}` };
  for (const [index, host] of hosts.entries()) {
    host.failure = { faults: index === 0 ? [fault] : [], isFinal: true };
    host.counts.failed++;
    dropOut(host, batch);
  }
}

/** After a task on these hosts. With `isFatal`, one failure is too many. */
export function stopIfTooManyFailed(hosts: PlayHost[], { batch, isRescued }: TaskPlace, isFatal: boolean): void {
  const { whole, mostFailures = 100, isFree } = batch;
  const haveFailed = hosts.filter(({ failure }) => failure && (failure.isFinal || !isRescued));
  if (haveFailed.length === 0 || isFree || batch.ending || whole.run.signal.aborted) return;
  const failures = batch.hosts.filter(({ counts }) => counts.failed > 0).length;
  if (!isFatal && (failures / batch.hosts.length) * 100 <= mostFailures) return;

  batch.ending = 'failure';
  const others = batch.hosts.filter(({ failure, hasEnded }) => !failure && !hasEnded);
  for (const host of others) {
    host.failure = { faults: [], isOfOthers: true };
    host.isUnfinished = true;
  }
  const cause = isFatal ? '`any_errors_fatal`' : '`max_fail_percentage`';
  if (others.length > 0) whole.run.log('warn', `the play stops on all its hosts, because of ${cause}`);
}

/** Lets hosts that have failed run this work too. They have failed again afterwards. */
export async function despiteFailure(hosts: PlayHost[], work: () => Promise<void>): Promise<void> {
  const failures = new Map(hosts.map((host) => [host, host.failure]));
  for (const host of hosts) host.failure = undefined;
  await work();
  for (const [host, earlier] of failures) {
    const faults = [...(earlier?.faults ?? []), ...(host.failure?.faults ?? [])];
    if (earlier) host.failure = host.failure ? { ...host.failure, faults } : earlier;
  }
}

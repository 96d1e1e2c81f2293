// What a rollback means for the work before it.

import type { Entry, Step } from '../../../program/index.ts';
import { stepsIn } from '../../../program/walk.ts';
import { UsageError } from '../../../values/errors.ts';
import type { VaryingExpressions } from '../varying.ts';
import { describeStep, type StartPoint } from './from.ts';
import { type HostFinder, isWithin, splitKey, startsOf } from './keys.ts';
import type { BodyRecord } from './read.ts';
import { recordsOf } from './step-runs.ts';

/** The records as they would be if the work that was rolled back had never been done. */
export function withoutRolledBack(
  records: BodyRecord[],
  entry: Entry,
  start: StartPoint | undefined,
  varying: VaryingExpressions,
  hostsIn: HostFinder,
): BodyRecord[] {
  const steps = new Map(stepsIn(entry).map((step) => [step.id, step]));
  let standing: BodyRecord[] = [];
  for (const [index, record] of records.entries()) {
    if (record.type !== 'rollback') {
      standing.push(record);
      continue;
    }
    const { id, keySuffix } = splitKey(record.key);
    const step = steps.get(id);
    // Its failure was allowed, so the run went on as a resumed one would.
    if (!step || records.slice(index).some((later) => goesPast(later, id, keySuffix))) continue;
    const isInside = recordsOf([{ step, keySuffix }], varying);
    const isCommitted = commitTest(standing, steps, hostsIn);
    const taken = new Set(standing.filter((each, at) => isWork(each) && isInside(each) && !isCommitted(each, at)));
    refuseBypassing(start, step, taken);
    standing = standing.filter((each) => !taken.has(each));
  }
  return standing;
}

function goesPast({ type, key }: BodyRecord, id: string, keySuffix: string): boolean {
  if (type !== 'passed') return false;
  const passed = splitKey(key);
  return isWithin(id, passed.id) && startsOf(keySuffix).includes(passed.keySuffix);
}

/** The failure itself still says where the run stopped. */
const isWork = (record: BodyRecord): boolean =>
  record.type !== 'cleanup' && !(record.type === 'ended' && record.status === 'failed');

/** Gives the test for the records that came before a `commit` of their host's, or of all hosts. */
function commitTest(
  records: BodyRecord[],
  steps: Map<string, Step>,
  hostsIn: HostFinder,
): (record: BodyRecord, at: number) => boolean {
  const hostOf = ({ key }: BodyRecord): string | undefined => hostsIn(splitKey(key).keySuffix).at(-1);
  const lastCommit = new Map<string | undefined, number>();
  for (const [at, record] of records.entries())
    if (
      record.type === 'passed' &&
      record.status === 'ok' &&
      steps.get(splitKey(record.key).id)?.body.action === 'commit'
    )
      lastCommit.set(hostOf(record), at);
  return (record, at) => at <= Math.max(lastCommit.get(hostOf(record)) ?? -1, lastCommit.get(undefined) ?? -1);
}

function refuseBypassing(start: StartPoint | undefined, step: Step, taken: Set<BodyRecord>): void {
  const isBypassed = ({ type, key }: BodyRecord): boolean =>
    type === 'ended' && start?.before.some(({ id }) => isWithin(splitKey(key).id, id)) === true;
  if (!start || ![...taken].some(isBypassed)) return;
  throw new UsageError(
    `cannot start at step ${describeStep(start.step)}: step ${describeStep(step)} has been rolled back`,
    `start that step again with --from ${step.id}`,
  );
}

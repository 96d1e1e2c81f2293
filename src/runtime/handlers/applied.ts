import code from '#host/records/applied.sh';
import type { Step } from '../../program/index.ts';
import { allSteps, isAction } from '../../program/walk.ts';
import { Missing, RunError } from '../../values/errors.ts';
import type { Frame } from '../engine/frame.ts';
import { showsUnknown, textIn } from '../engine/frame-values.ts';
import { combine, failed, type Outcome, skipped, stopsRun } from '../engine/outcome.ts';
import { askRecords, belongsTo, canAsk, userIn } from './record-place.ts';

/** A key of `applied`, and the user whose records hold it. */
export interface AppliedKey {
  key: string;
  user: string | undefined;
}

/** Skips a step whose key the host has, and records the key of one that succeeds. */
export async function applyOnce(
  step: Step,
  applied: NonNullable<Step['applied']>,
  frame: Frame,
  attempts: (frame: Frame) => Promise<Outcome>,
  onChange: (what: string) => void,
): Promise<Outcome> {
  const { run } = frame;
  const { makesChanges } = run.performer;
  const subject = { key: textIn(frame, applied.key), user: userIn(frame, applied.sudo) };
  if (subject.key === '') throw new RunError('`applied` is empty');
  if (!canAsk(frame) || frame.replayed) return attempts(frame);
  const inDoubt = (): Promise<Outcome> => attempts({ ...frame, uncertain: true });
  if (frame.uncertain || showsUnknown(subject.key + subject.user)) return inDoubt();

  let hosts: string[];
  try {
    hosts = await askAboutKey(makesChanges ? 'prepare' : 'look', subject, frame);
  } catch (error) {
    if (error instanceof Missing && run.hasUnmadeChanges) return inDoubt();
    throw error;
  }
  if (hosts.some((line) => belongsTo(frame, line.slice('for '.length)))) return skipped(`${subject.key} is applied`);

  const onRecorded = run.records?.expectKey(frame);
  const outcome = await attempts({ ...frame, isInApplied: true });
  if (stopsRun(outcome) || outcome.status === 'skipped' || isPartlyLeftOut(step, frame)) return outcome;
  try {
    // The step has been done, so the first interrupt must not keep that from being recorded.
    const unstopped = { ...frame, signal: run.abandon };
    if (makesChanges) await askAboutKey('record', subject, unstopped);
    await onRecorded?.({ ...subject, forget: () => askAboutKey('forget', subject, unstopped) });
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    error.message = `the step succeeded, but ${subject.key} may not be recorded as applied: ${error.message}`;
    return { ...outcome, ...combine([outcome, failed(error, frame.parent)]) };
  }
  onChange(`apply ${subject.key}`);
  return { ...outcome, changed: true };
}

/** The keys of a user who has no home are kept by root. */
export async function askAboutKey(
  verb: 'look' | 'prepare' | 'record' | 'forget',
  { key, user }: AppliedKey,
  frame: Frame,
): Promise<string[]> {
  const lines = await askRecords(frame, { name: 'applied', code }, user, { __scc_verb: verb, __scc_key: key });
  if (lines[0] !== 'homeless') return lines;
  if (user !== undefined && user !== 'root') return askAboutKey(verb, { key, user: 'root' }, frame);
  throw new RunError('the login user has no home that could keep the keys of `applied`', 'set `sudo` to true');
}

const isPartlyLeftOut = ({ body }: Step, { run }: Frame): boolean =>
  !isAction(body) && [...allSteps(body.steps)].some(({ id }) => run.leftOut.has(id));

import { OUT_OF_REACH, type StopRequest, stopProgram } from '../../far-side/stop.ts';
import type { HostServices, HostTarget } from '../transport.ts';
import type { Sessions } from './sessions.ts';
import type { Outcome, Shell } from './shell.ts';
import { ignore, unlessAborted, within } from './wait.ts';

const STOP_LIMIT_MS = 20_000;
/** What a step printed as it died may still be on its way. */
const LAST_WORDS_MS = 500;

interface RunningJob {
  running: Promise<Outcome>;
  shell: Shell;
  /** Whom sudo made that shell. */
  user: string | undefined;
  sessions: Sessions;
  target: HostTarget;
}

/** Stops a job's processes and closes its shell. It warns if it cannot confirm that they are gone. */
export async function stopJob(job: RunningJob, services: HostServices): Promise<void> {
  const { name } = job.target;
  const done = new AbortController();
  const isStopped = await within(STOP_LIMIT_MS, unlessAborted(stopTree(job, done.signal), services.abandon)).catch(
    ignore,
  );
  done.abort();
  if (isStopped) await within(LAST_WORDS_MS, job.running).catch(ignore);
  else services.log('warn', `could not confirm that the step has stopped on ${name}: it may still be running`, name);
  job.shell.wire.close();
}

/**
 * Another shell does it, since this one is busy and its input may be stuck behind unread data. What a step started
 * through sudo takes root to stop.
 */
async function stopTree(
  { shell: { facts }, user, sessions, target }: RunningJob,
  signal: AbortSignal,
): Promise<boolean> {
  let found = '';
  const attempt = async (as: string | undefined, mayEscalate = false): Promise<number | undefined> => {
    const request: StopRequest = { ...facts, relays: facts.firstDash?.relays, ownsPipes: true, mayEscalate, found };
    const onOutput = (_: unknown, bytes: Buffer): void => {
      found += bytes;
    };
    const pool = sessions.pool(as);
    const spare = await pool.take(signal);
    const outcome = await spare.run({ ...stopProgram(request), onOutput, signal }).finally(() => pool.give(spare));
    return outcome.is === 'ended' ? outcome.exitCode : undefined;
  };
  const first = await attempt(user, target.sudo && user !== 'root');
  return (first === OUT_OF_REACH ? await attempt('root').catch(() => attempt(user)) : first) === 0;
}

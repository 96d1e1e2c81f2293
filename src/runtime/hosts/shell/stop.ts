import stop from '#host/jobs/stop.sh';
import type { Job } from '../machine.ts';
import type { HostServices, HostTarget } from '../transport.ts';
import type { Sessions } from './sessions.ts';
import type { JobOutcome, Shell } from './shell.ts';
import { ignore, unlessAborted, within } from './wait.ts';

const STOP_LIMIT_MS = 20_000;
/** Once the operator has given up the cleanup: time for another shell, and for the KILL that follows a TERM. */
const HURRIED_LIMIT_MS = 6000;
/** What a step printed as it died may still be on its way. */
const LAST_WORDS_MS = 500;

/** The exit code by which stop.sh says that only root can stop the rest. */
const NEEDS_ROOT = 3;

interface StopRequest {
  identity: string;
  ownsPipes: boolean;
  mayEscalate?: boolean;
  found?: string;
}

/** templates/host/jobs/stop.sh says what these mean. */
export function stopProgram(request: StopRequest): Pick<Job, 'program' | 'values'> {
  const { identity, ownsPipes, mayEscalate, found = '' } = request;
  return {
    program: { scripts: [{ name: 'stop', code: stop }] },
    values: { identity, found, owns_pipes: ownsPipes ? 'yes' : '', may_escalate: mayEscalate ? 'yes' : '' },
  };
}

interface RunningJob {
  running: Promise<JobOutcome>;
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
  const { abandon } = services;
  const stopping = stopTree(job, done.signal);
  // Giving up ends a wait that is under way. But the handler that it cuts off must still be stopped.
  const isStopped = await (abandon.aborted
    ? within(HURRIED_LIMIT_MS, stopping)
    : within(STOP_LIMIT_MS, unlessAborted(stopping, abandon))
  ).catch(ignore);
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
    const request = { identity: facts.identity, ownsPipes: true, mayEscalate, found };
    const onOutput = (_: unknown, bytes: Buffer): void => {
      found += bytes;
    };
    const pool = sessions.pool(as);
    const spare = await pool.take(signal);
    const outcome = await spare.run({ ...stopProgram(request), onOutput, signal }).finally(() => pool.give(spare));
    return outcome.is === 'ended' ? outcome.exitCode : undefined;
  };
  const first = await attempt(user, target.sudo && user !== 'root');
  return (first === NEEDS_ROOT ? await attempt('root').catch(() => attempt(user)) : first) === 0;
}

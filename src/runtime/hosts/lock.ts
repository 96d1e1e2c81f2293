import holdLock from '#host/jobs/hold-lock.sh';
import startLock from '#host/jobs/start-lock.sh';
import { RunError } from '../../values/errors.ts';
import type { Machine } from './machine.ts';
import { deferred, ignore, unlessAborted, within } from './shell/wait.ts';

export interface LockRequest {
  name: string;
  waitMs: number;
  /** Who is asking, for whoever comes second. */
  holder: string;
  /** Letters and digits. Claims with the same one never block each other: two names may be one machine. */
  runId: string;
  /** Told once, when it has to wait. */
  onWait?(message: string): void;
}

export interface Lock {
  /** False once the link that carried it has dropped. */
  readonly isHeld: boolean;
  release(): Promise<void>;
}

const LONGEST_NAME = 150;
const POLL_MS = 1000;
/** A tenth of the silence after which hold-lock.sh lets go. */
const HEARTBEAT_MS = 12_000;
const RELEASE_LIMIT_MS = 3000;
/** Two runs that claim at the same moment both step back, and try again after a random pause. */
const TIE_BREAKS = 12;

export async function acquireLock(machine: Machine, request: LockRequest, signal: AbortSignal): Promise<Lock> {
  const deadline = Date.now() + request.waitMs;
  let { onWait } = request;
  for (let ties = 0; ; ) {
    const answer = await claim(machine, request, signal);
    if (!('holder' in answer)) return answer;
    const left = deadline - Date.now();
    const isTie = answer.isTie && ties++ < TIE_BREAKS;
    const message = `the lock "${request.name}" on ${machine.target.name} is held by ${answer.holder}`;
    if (!isTie && left <= 0) {
      const help = 'it is free as soon as that run ends; `lock = { name = "…", wait = "10m" }` waits for it';
      throw new RunError(message, request.waitMs > 0 ? 'it is free as soon as that run ends' : help);
    }
    if (!isTie) {
      onWait?.(`${message}; waiting`);
      onWait = undefined;
    }
    const pause = isTie ? Math.random() * 100 * ties : Math.min(left, POLL_MS * (0.5 + Math.random()));
    await within(pause, unlessAborted(deferred().promise, signal));
  }
}

/** The lock lasts as long as one job, which lasts as long as its stdin. */
async function claim(
  machine: Machine,
  { name, holder, runId }: LockRequest,
  signal: AbortSignal,
): Promise<Lock | { holder: string; isTie: boolean }> {
  const taken = deferred<undefined>();
  const released = deferred<true>();
  const said = { stdout: '', stderr: '' };
  let isHeld = true;

  async function* heartbeats(): AsyncGenerator<Buffer> {
    while (!(await within(HEARTBEAT_MS, released.promise))) yield Buffer.from('\n');
  }
  const since = `${new Date().toISOString().slice(0, 19).replace('T', ' ')} UTC`;
  const ended = machine
    .run({
      program: { code: startLock },
      values: { script: holdLock, run: runId, name: fileName(name), holder: `${oneLine(holder)} since ${since}` },
      stdin: heartbeats(),
      onOutput(stream, data) {
        said[stream] += data;
        if (said.stdout === 'taken\n') taken.resolve(undefined);
      },
      // An interrupted run keeps its lock while it cleans up.
      signal: new AbortController().signal,
    })
    .finally(() => {
      isHeld = false;
      released.resolve(true);
    });
  const release = async (): Promise<void> => {
    released.resolve(true);
    await within(RELEASE_LIMIT_MS, ended).catch(ignore);
  };

  const end = await unlessAborted(Promise.race([taken.promise, ended]), signal).catch((error) => {
    released.resolve(true);
    throw error;
  });
  if (!end) {
    return {
      release,
      get isHeld() {
        return isHeld;
      },
    };
  }
  const [, state, other = ''] = /^(held|claimed) (.*)/s.exec(said.stdout) ?? [];
  if (state) return { holder: oneLine(other), isTie: state === 'claimed' };
  throw new RunError(`the lock "${name}" could not be taken on ${machine.target.name}: ${said.stderr.trim()}`);
}

/** Any user of the host can write a claim, so its text is not trusted with the terminal. */
const oneLine = (text: string): string =>
  text
    .trim()
    .replace(/\p{Cc}/gu, ' ')
    .slice(0, 300);

function fileName(name: string): string {
  const safe = name.replace(/[^\w-]/gu, (character) => `%${Buffer.from(character).toString('hex')}`);
  if (safe === '' || safe.length > LONGEST_NAME) {
    throw new RunError(`a lock's name must have from 1 to ${LONGEST_NAME} letters, digits or dashes`);
  }
  return safe;
}

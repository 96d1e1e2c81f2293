import { hostname } from 'node:os';
import type { Program } from '../../program/index.ts';
import { toDuration } from '../../values/convert.ts';
import { HostError } from '../../values/errors.ts';
import { account } from '../hosts/account.ts';
import { acquireLock, type Lock, type LockRequest } from '../hosts/lock.ts';
import type { Machine } from '../hosts/machine.ts';
import { randomToken } from '../hosts/shell/marks.ts';
import { ignore } from '../hosts/shell/wait.ts';
import type { Run } from './frame.ts';
import { optionIn, textIn } from './frame-values.ts';

type LockSetting = NonNullable<Program['lock']>;

/** A scenario with no hosts locks this machine now; any other locks each host before its first step there. */
export async function startLocking(lock: LockSetting, run: Run): Promise<void> {
  const { server, hosts, providers } = run.program;
  const ensure = keepLocks(lock, run);
  if (server || hosts.length > 0 || providers.length > 0) run.lock = ensure;
  else await ensure(run.machines.local);
}

/** Gives the function that makes sure of the lock on a machine. The locks end with the run. */
function keepLocks(lock: LockSetting, run: Run): (machine: Machine) => Promise<void> {
  const { root, program, options } = run;
  const user = options.env.SUDO_USER ?? options.env.USER ?? account().username;
  const request: LockRequest = {
    name: textIn(root, lock.name),
    waitMs: optionIn(root, lock.wait, toDuration, 'wait') ?? 0,
    holder: `${user}@${hostname()} (${program.name}, process ${process.pid})`,
    runId: randomToken(),
    onWait: (message) => run.log('warn', message),
  };
  const locks = new Map<Machine, Promise<Lock>>();
  run.closers.push(async () => {
    await Promise.all([...locks.values()].map((lock) => lock.then(({ release }) => release(), ignore)));
  });

  // A refusal stands for the whole run: an `on-fail` that got the lock later would undo the other run's work.
  const renew = async (machine: Machine, earlier?: Promise<Lock>): Promise<Lock> => {
    const held = await earlier?.catch((error) => {
      if (!(error instanceof HostError)) throw error;
    });
    if (held?.isHeld) return held;
    if (!held) return acquireLock(machine, request, run.signal.aborted ? run.abandon : run.signal);
    run.log('warn', `the lock on ${machine.target.name} was lost with the connection; taking it again`);
    return acquireLock(machine, { ...request, waitMs: 0 }, run.abandon);
  };
  return async (machine) => {
    const lock = renew(machine, locks.get(machine));
    locks.set(machine, lock);
    await lock;
  };
}

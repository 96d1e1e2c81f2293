import { readFile } from 'node:fs/promises';
import { RunError } from '../../values/errors.ts';
import type { ActionContext } from '../engine/action-context.ts';
import { pause, startTimer, withAbort } from '../engine/steps/signals.ts';
import type { Machine } from '../hosts/machine.ts';
import type { Respondent } from './operation-answers.ts';

const BOOT_ID = '/proc/sys/kernel/random/boot_id';
const POLL_MS = 1000;

/** The controller's half of `reboot`: the host cannot wait for itself. */
export async function offerToAwaitReboot(context: ActionContext): Promise<Respondent> {
  const values: Record<string, string> = { __scc_own_boot: (await readFile(BOOT_ID, 'utf8').catch(() => '')).trim() };
  return {
    values,
    async respond({ data: [question = ''] }) {
      const [oldBoot = '', seconds] = question.split(' ');
      const deadline = Date.now() + Number(seconds) * 1000;
      await awaitNewBoot(context.remote(), oldBoot, Number(seconds), context.signal);
      values.__scc_seconds_left = `${Math.max(0, Math.ceil((deadline - Date.now()) / 1000))}`;
    },
  };
}

/** A machine connects again by itself once its link has dropped. Until the host is back, any fault is to be expected. */
function awaitNewBoot(machine: Machine, oldBoot: string, seconds: number, outer: AbortSignal): Promise<void> {
  return withAbort(outer, async (controller) => {
    const { signal } = controller;
    const timer = startTimer(seconds * 1000, () => controller.abort());
    let lastSeen = 'it has not gone down';
    try {
      while (!signal.aborted) {
        await pause(POLL_MS, signal);
        const boot = await readBootId(machine, signal).catch((error: Error) => error);
        if (typeof boot === 'string' && boot !== '' && boot !== oldBoot) return;
        if (!signal.aborted) lastSeen = typeof boot === 'string' ? 'it has not gone down' : boot.message;
      }
    } finally {
      clearTimeout(timer);
    }
    outer.throwIfAborted();
    throw new RunError(`the host is not back from its reboot after ${seconds}s: ${lastSeen}`);
  });
}

async function readBootId(machine: Machine, signal: AbortSignal): Promise<string> {
  let text = '';
  await machine.run({
    program: { argv: ['cat', BOOT_ID] },
    signal,
    onOutput(stream, data) {
      if (stream === 'stdout') text += data;
    },
  });
  return text.trim();
}

import type { Step } from '../../program/index.ts';
import { isAction } from '../../program/walk.ts';
import type { HostTurn } from '../engine/across.ts';
import type { Frame } from '../engine/frame.ts';
import type { RunHost } from '../engine/host.ts';
import { untilAborted } from './turns.ts';

interface WaitingHost {
  /** How far it has come; -1 before it has started. */
  position: number;
  goOn(): void;
}

/**
 * A host is at work, or waits before one of the inner steps. When none is at work, those that are furthest behind may
 * go on, so many at a time. Nobody waits for a host that has ended.
 */
export class Lockstep {
  readonly #indexes: Map<Step, number>;
  readonly #atWork = new Set<RunHost>();
  /** In the order of their batch. */
  #hosts: RunHost[] = [];
  readonly #waiting = new Map<RunHost, WaitingHost>();
  /** They may go on, and wait only for one at work to make room. */
  #ready: RunHost[] = [];
  #atOnce = 0;

  constructor(
    { body, hosts }: Step,
    private readonly frame: Frame,
  ) {
    this.#indexes = new Map(hosts?.lockstep && !isAction(body) ? body.steps.map((step, index) => [step, index]) : []);
  }

  async runBatch<Turn extends HostTurn>(
    batch: Turn[],
    atOnce: number,
    work: (turn: Turn) => Promise<void>,
  ): Promise<void> {
    this.#hosts = batch.map(({ host }) => host);
    this.#atOnce = atOnce;
    const turns = batch.map(async (turn) => {
      await new Promise<void>((goOn) => this.#waiting.set(turn.host, { position: -1, goOn }));
      try {
        await work(turn);
      } finally {
        this.#atWork.delete(turn.host);
        this.#letOthersGoOn();
      }
    });
    this.#letOthersGoOn();
    await Promise.all(turns);
  }

  /** Undefined where there is nothing to wait for. */
  awaitOthers(step: Step, { host, keySuffix, signal }: Frame): Promise<void> | undefined {
    const index = this.#indexes.get(step);
    if (index === undefined || !host || !this.#atWork.has(host)) return undefined;
    const ownMarks = keySuffix.slice(`${this.frame.keySuffix}@${host.name}`.length);
    const iteration = Number(/^\[(\d+)\]/.exec(ownMarks)?.[1] ?? 0);
    return this.#wait(host, iteration * this.#indexes.size + index, signal);
  }

  async #wait(host: RunHost, position: number, signal: AbortSignal): Promise<void> {
    const released = new Promise<void>((goOn) => this.#waiting.set(host, { position, goOn }));
    this.#atWork.delete(host);
    this.#letOthersGoOn();
    await untilAborted(released, signal);
    if (!this.#waiting.delete(host)) return;
    // It was stopped, and its cleanup does not wait for room.
    this.#ready = this.#ready.filter((other) => other !== host);
    this.#atWork.add(host);
  }

  #letOthersGoOn(): void {
    if (this.#atWork.size === 0 && this.#ready.length === 0) {
      const least = [...this.#waiting.values()].reduce((low, { position }) => Math.min(low, position), Infinity);
      this.#ready = this.#hosts.filter((host) => this.#waiting.get(host)?.position === least);
    }
    for (const host of this.#ready.splice(0, this.#atOnce - this.#atWork.size)) {
      this.#waiting.get(host)?.goOn();
      this.#waiting.delete(host);
      this.#atWork.add(host);
    }
  }
}

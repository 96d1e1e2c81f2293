import { useEffect, useRef, useState } from 'preact/hooks';
import type { LogLine } from '../../model/run/run-log.ts';
import { newRunState, type RunState } from '../../model/run/run-state.ts';
import type { ApiFault, RunUpdate } from '../api.ts';
import { call } from './client.ts';

const PAUSE_MS = { running: 120, idle: 1000 };

/** The page's copy of the latest run. `state` and `lines` grow in place. */
export interface LiveRun extends Omit<RunUpdate, 'steps' | 'plan'> {
  id: string;
  state: RunState;
  now: number;
  /** scc has stopped answering before the run's end was heard of. */
  isLost?: boolean;
}

export function useRun(): { run?: LiveRun; lost?: ApiFault; refresh(): void } {
  const [run, setRun] = useState<LiveRun>();
  const [lost, setLost] = useState<ApiFault>();
  const wake = useRef(() => {});

  async function follow(): Promise<never> {
    for (let known: LiveRun | undefined; ; ) {
      const woken = new Promise<void>((resolve) => {
        wake.current = resolve;
      });
      const update = await call('progress', known?.cursor ?? { revision: 0, line: 0 }).catch(setLost);
      if (update !== undefined) setLost(undefined);
      const isOld = update?.cursor.run === known?.id && known?.result && !known.hasMore;
      if (update && !isOld) known = merged(known, update);
      setRun(known);
      const pause = update?.hasMore ? 0 : update && !update.result ? PAUSE_MS.running : PAUSE_MS.idle;
      await Promise.race([woken, new Promise((resolve) => setTimeout(resolve, pause))]);
    }
  }

  useEffect(() => void follow(), []);
  return {
    run: run && lost && !run.result ? { ...run, isLost: true, prompt: undefined } : run,
    lost,
    refresh: () => wake.current(),
  };
}

export function merged(known: LiveRun | undefined, { steps, plan, lines: added, ...update }: RunUpdate): LiveRun {
  const { cursor, startedAt, dryRun, check, dropped, result } = update;
  const old = known?.id === cursor.run ? known : undefined;
  const state = Object.assign(old?.state ?? newRunState(startedAt, dryRun), {
    result,
    check,
    revision: cursor.revision,
  });
  if (plan) state.plan = plan;
  for (const node of steps) state.steps.set(node.key, node);
  const lines: LogLine[] = old && dropped > old.dropped ? old.lines.slice(dropped - old.dropped) : (old?.lines ?? []);
  for (const line of added) lines.push(line);
  return { ...update, id: cursor.run, state, lines, now: result ? startedAt + result.durationMs : Date.now() };
}

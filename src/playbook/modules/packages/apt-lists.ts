// Fetching apt's lists, for `apt` and `apt_repository`.
import { HostError, RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { waitSeconds } from '../system/look.ts';
import { askPackages } from './look.ts';

export const RETRY_OPTIONS: PlayModule['options'] = {
  update_cache_retries: { type: 'integer', default: 5n },
  update_cache_retry_max_delay: { type: 'integer', default: 12n },
};

export type AptListsResult = { cache_updated: boolean; cache_update_time: number };

/** Fetches them if they are that many seconds old, and with no age only looks. */
export async function settleLists(host: ModuleHost, options: ModuleOptions, age?: number): Promise<AptListsResult> {
  if (age === undefined) {
    const [time] = await askPackages(host, 'apt_time_of_lists');
    return { cache_updated: false, cache_update_time: Number(time) };
  }
  const [now, time, mark] = await askPackages(host, 'apt_lists');
  const isDue = age === 0 || Number(now) - Number(time) >= age;
  if (!isDue || host.isCheck) return { cache_updated: isDue, cache_update_time: Number(time) };
  await fetchLists(host, options);
  const [, newTime, newMark] = await askPackages(host, 'apt_lists');
  return { cache_updated: newMark !== mark, cache_update_time: Number(newTime) };
}

export async function fetchLists(host: ModuleHost, options: ModuleOptions): Promise<void> {
  const fields = { manager: 'apt', refresh_after: 0, lock_timeout: lockTimeout(options) };
  for (let tries = 1; ; tries++) {
    try {
      await host.operate('package', fields);
      return;
    } catch (error) {
      const mayPass =
        error instanceof RunError && !(error instanceof HostError) && !/Permission denied/.test(error.message);
      if (!mayPass || tries >= (options.number('update_cache_retries') ?? 1)) throw error;
    }
    await waitSeconds(host, Math.min(2 ** (tries - 1), options.number('update_cache_retry_max_delay') ?? 0));
  }
}

/** A duration is at least a second. */
export const lockTimeout = (options: ModuleOptions): number => Math.max(1, options.number('lock_timeout') ?? 60);

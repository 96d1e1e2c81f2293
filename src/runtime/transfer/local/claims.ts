import { RunError } from '../../../values/errors.ts';
import type { TransferContext } from '../basics/endpoint.ts';

/** For each run, which host each local path was fetched from. A run has one `files`. */
const claimsOfRun = new WeakMap<object, Map<string, string>>();

/** Refuses paths that another host's files have gone to in this run, and otherwise keeps them for this host. */
export function claim(context: TransferContext, host: string, paths: string[]): void {
  const claims = claimsOfRun.get(context.files) ?? new Map<string, string>();
  claimsOfRun.set(context.files, claims);
  const taken = paths.find((path) => (claims.get(path) ?? host) !== host);
  if (taken) {
    throw new RunError(
      `fetching from ${host} would overwrite ${taken}, which this run fetches from ${claims.get(taken)}`,
      'give each host a destination of its own, such as "logs/${{ host.name }}/"',
    );
  }
  for (const path of paths) claims.set(path, host);
}

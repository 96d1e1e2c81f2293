import assert from 'node:assert/strict';

/** Each step starts one program, whose output proves that it ran as root. */
const COMMAND = 'id -u';

export const rootSteps = (count) => Array.from({ length: count }, () => ({ remote_sudo: COMMAND }));

/** Gives the result back if it shows this many steps, with or without a host's prefix. */
export function ranAsRoot(count, result) {
  assert.equal(result.stdout.replace(/^\[\S+\] /gm, ''), '0\n'.repeat(count));
  return result;
}

/** The same steps as `ssh host sudo sh < script`. */
export async function rawSsh(bench, server, count, hostIndex) {
  const argv = ['ssh', ...server.sshOptions, server.host(hostIndex).host, 'sudo sh'];
  return ranAsRoot(count, await bench.run(argv, { stdin: `${COMMAND}\n`.repeat(count) }));
}

/** A scenario that runs the steps on this many hosts, which are all the one server. */
export function fleet(server, hostCount, stepCount, options) {
  const hosts = Array.from({ length: hostCount }, (_, index) => [`h${index}`, server.host(index)]);
  return {
    credentials: server.credentials,
    hosts: Object.fromEntries(hosts),
    steps: [{ hosts: 'all', steps: rootSteps(stepCount), ...options }],
  };
}

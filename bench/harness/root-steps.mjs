import assert from 'node:assert/strict';

/** Each step starts one program, whose output proves that it ran as root. */
export const COMMAND = 'id -u';

export const rootSteps = (count, command = COMMAND) => Array.from({ length: count }, () => ({ remote_sudo: command }));

/** Gives the result back if it shows this many steps, with or without a host's prefix. */
export function ranAsRoot(count, result) {
  assert.equal(result.stdout.replace(/^\[\S+\] /gm, ''), '0\n'.repeat(count));
  return result;
}

/** The time that the same steps take as `ssh host sudo sh < script`, on this many hosts at once. */
export async function rawSshAtOnce(bench, server, hostCount, stepCount, line = COMMAND) {
  const began = performance.now();
  const call = async (_, index) => {
    const argv = ['ssh', ...server.sshOptions, server.host(index).host, 'sudo sh'];
    ranAsRoot(stepCount, await bench.run(argv, { stdin: `${line}\n`.repeat(stepCount) }));
  };
  await Promise.all(Array.from({ length: hostCount }, call));
  return performance.now() - began;
}

/** A table of this many hosts, which are all the one server. */
export const hostsOf = (server, count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`h${index}`, server.host(index)]));

/** A scenario that runs the steps on this many hosts. */
export function fleet(server, hostCount, stepCount, options) {
  return {
    credentials: server.credentials,
    hosts: hostsOf(server, hostCount),
    steps: [{ hosts: 'all', steps: rootSteps(stepCount), ...options }],
  };
}

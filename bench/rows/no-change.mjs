import { overSlowLink } from '../harness/round-trips.mjs';
import { changedNothing, settledHost } from '../harness/settled-host.mjs';

const [APPS, OPERATIONS] = [10, 100];

const timed = (name, target, bar, aim) => ({
  work: `${OPERATIONS} operations, nothing to change, ${name} bundle`,
  against: 'one ssh script with the same looks',
  unit: 'ms',
  bar,
  aim,
  async setUp(bench) {
    const { server, steps, look } = await settledHost(bench, APPS);
    const bundle = await bench.build({ server: server.host(), credentials: server.credentials, steps }, target);
    return {
      scc: async () => changedNothing(OPERATIONS, await bench.run([...bundle, ...server.args])).ms,
      baseline: look,
    };
  },
});

const counted = (how, flags) => ({
  work: `${OPERATIONS} operations, nothing to change, ${how}`,
  unit: 'round trips after login',
  bar: 20,
  aim: 8,
  rounds: 3,
  async setUp(bench) {
    const run = await overSlowLink(bench, (await settledHost(bench, APPS)).steps);
    return { scc: async () => changedNothing(OPERATIONS, await run(flags)).roundTrips };
  },
});

export default [
  timed('Node', 'node', 1.5, 1),
  timed('shell', 'sh', 3, 1.5),
  counted('50 ms link', []),
  counted('50 ms link, --check', ['--check']),
];

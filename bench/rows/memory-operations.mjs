import { hostsOf } from '../harness/root-steps.mjs';
import { changedNothing, settledHost } from '../harness/settled-host.mjs';

const [HOSTS, OPERATIONS] = [1000, 10];

export default {
  work: `memory for ${HOSTS} hosts × ${OPERATIONS} operations`,
  unit: 'MB',
  bar: 500,
  aim: 250,
  rounds: 1,
  isSlow: true,
  async setUp(bench) {
    const { server, steps } = await settledHost(bench, 1);
    const hosts = hostsOf(server, HOSTS);
    const bundle = await bench.build({ credentials: server.credentials, hosts, steps: [{ hosts: 'all', steps }] });
    const run = () => bench.runWatched([...bundle, ...server.args]);
    return { scc: async () => changedNothing(HOSTS * OPERATIONS, await run()).megabytes };
  },
};

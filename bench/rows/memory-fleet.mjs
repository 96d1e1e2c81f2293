import { fleet, ranAsRoot } from '../harness/root-steps.mjs';

const [HOSTS, STEPS] = [200, 10];

export default {
  work: `memory for ${HOSTS} hosts × ${STEPS} sudo steps, all at once`,
  unit: 'MB',
  bar: 300,
  rounds: 1,
  isSlow: true,
  async setUp(bench) {
    const server = await bench.server();
    const bundle = await bench.build(fleet(server, HOSTS, STEPS, { max_parallel: HOSTS }));
    return { scc: async () => ranAsRoot(HOSTS * STEPS, await bench.runWatched([...bundle, ...server.args])).megabytes };
  },
};

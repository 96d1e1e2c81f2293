import { fleet, ranAsRoot, rawSshAtOnce } from '../harness/root-steps.mjs';

const [HOSTS, STEPS] = [50, 10];

export default {
  work: `${HOSTS} hosts × ${STEPS} sudo steps`,
  against: `${HOSTS} ssh calls at once`,
  unit: 'ms',
  bar: 1,
  aim: 0.5,
  rounds: 5,
  async setUp(bench) {
    const server = await bench.server();
    const bundle = await bench.build(fleet(server, HOSTS, STEPS));
    return {
      scc: async () => ranAsRoot(HOSTS * STEPS, await bench.run([...bundle, ...server.args])).ms,
      baseline: () => rawSshAtOnce(bench, server, HOSTS, STEPS),
    };
  },
};

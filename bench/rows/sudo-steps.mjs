import { ranAsRoot, rawSshAtOnce, rootSteps } from '../harness/root-steps.mjs';

const STEPS = 100;

const TARGETS = [
  { target: 'node', name: 'Node', bar: 1.5, aim: 1 },
  { target: 'sh', name: 'shell', bar: 3, aim: 1.5 },
];

export default TARGETS.map(({ target, name, bar, aim }) => ({
  work: `${STEPS} sudo steps, ${name} bundle`,
  against: 'ssh host sudo sh < script',
  unit: 'ms',
  bar,
  aim,
  async setUp(bench) {
    const server = await bench.server();
    const { credentials } = server;
    const bundle = await bench.build({ server: server.host(), credentials, steps: rootSteps(STEPS) }, target);
    return {
      scc: async () => ranAsRoot(STEPS, await bench.run([...bundle, ...server.args])).ms,
      baseline: () => rawSshAtOnce(bench, server, 1, STEPS),
    };
  },
}));

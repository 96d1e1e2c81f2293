import { COMMAND, ranAsRoot, rawSshAtOnce, rootSteps } from '../harness/root-steps.mjs';

const STEPS = 100;

const SHELL_CODE = `${COMMAND} && :`;

const ROWS = [
  { what: 'sudo steps, Node bundle', target: 'node', bar: 1.5, aim: 1 },
  { what: 'sudo steps, shell bundle', target: 'sh', bar: 3, aim: 1.5 },
  {
    what: 'sudo steps of shell code, Node bundle',
    target: 'node',
    command: SHELL_CODE,
    against: 'one ssh that gives each to sh -c',
    baselineLine: `sh -c '${SHELL_CODE}'`,
    bar: 1.6,
  },
];

export default ROWS.map(({ what, target, command, against = 'ssh host sudo sh < script', baselineLine, bar, aim }) => ({
  work: `${STEPS} ${what}`,
  against,
  unit: 'ms',
  bar,
  aim,
  async setUp(bench) {
    const server = await bench.server();
    const { credentials } = server;
    const bundle = await bench.build({ server: server.host(), credentials, steps: rootSteps(STEPS, command) }, target);
    return {
      scc: async () => ranAsRoot(STEPS, await bench.run([...bundle, ...server.args])).ms,
      baseline: () => rawSshAtOnce(bench, server, 1, STEPS, baselineLine),
    };
  },
}));

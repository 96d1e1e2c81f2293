import assert from 'node:assert/strict';

const ONE_STEP = { steps: [{ local: 'echo done' }] };

const row = (work, limits, commandFor) => ({
  work,
  against: 'node -e 0',
  unit: 'ms',
  ...limits,
  rounds: 41,
  async setUp(bench) {
    const command = await commandFor(bench);
    return {
      async scc() {
        const { stdout, ms } = await bench.run(command);
        assert.equal(stdout, 'done\n');
        return ms;
      },
      baseline: async () => (await bench.run([process.execPath, '-e', '0'])).ms,
    };
  },
});

export default [
  row('a bundle of one local step, start to exit', { bar: 2.8 }, (bench) => bench.build(ONE_STEP)),
  row('the same as a shell bundle', {}, (bench) => bench.build(ONE_STEP, 'sh')),
];

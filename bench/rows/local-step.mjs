import assert from 'node:assert/strict';

export default {
  work: 'a bundle of one local step, start to exit',
  against: 'node -e 0',
  unit: 'ms',
  bar: 1.5,
  aim: 1.2,
  rounds: 31,
  async setUp(bench) {
    const bundle = await bench.build({ steps: [{ local: 'echo done' }] });
    return {
      async scc() {
        const { stdout, ms } = await bench.run(bundle);
        assert.equal(stdout, 'done\n');
        return ms;
      },
      baseline: async () => (await bench.run([process.execPath, '-e', '0'])).ms,
    };
  },
};

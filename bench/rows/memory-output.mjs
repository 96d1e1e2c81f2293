import assert from 'node:assert/strict';

const BYTES = 2 ** 30;

export default {
  work: 'memory for a remote step that prints 1 GiB',
  unit: 'MB',
  bar: 150,
  rounds: 1,
  async setUp(bench) {
    const server = await bench.server();
    const steps = [{ remote: `head -c ${BYTES} /dev/zero` }];
    const bundle = await bench.build({ server: server.host(), credentials: server.credentials, steps });
    return {
      async scc() {
        const { stdout, megabytes } = await bench.runWatched([
          'sh',
          '-c',
          '"$@" | wc -c',
          'sh',
          ...bundle,
          ...server.args,
        ]);
        assert.equal(Number(stdout), BYTES);
        return megabytes;
      },
    };
  },
};

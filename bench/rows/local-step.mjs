import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ONE_STEP = { steps: [{ local: 'echo done' }] };

/** The least that any bundle must do: no engine, no journal, no progress. */
const BARE = `
require('node:crypto').createHash('sha256').update(require('node:fs').readFileSync(__filename)).digest();
const shell = require('node:child_process').spawn('sh', ['-c', 'echo done']);
shell.stdout.on('data', (data) => process.stdout.write(data));
shell.on('close', (code) => process.exit(code));
`;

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
  row('a bundle of one local step, start to exit', { bar: 1.5, aim: 1.2 }, (bench) => bench.build(ONE_STEP)),
  row('the same as a shell bundle', {}, (bench) => bench.build(ONE_STEP, 'sh')),
  row('a four-line script that only hashes itself and runs that step', {}, (bench) => {
    writeFileSync(join(bench.dir, 'bare.cjs'), BARE);
    return [process.execPath, 'bare.cjs'];
  }),
];

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const TARGETS = [
  { name: 'Node', file: 'bundle.cjs', runner: process.execPath },
  { name: 'shell', file: 'bundle.sh', runner: 'sh' },
];

export default TARGETS.map(({ name, file, runner }) => ({
  work: `memory to build and then deploy a 1 GiB payload, the greater, ${name} bundle`,
  unit: 'MB',
  bar: 200,
  rounds: 1,
  isSlow: true,
  async setUp(bench) {
    const server = await bench.server();
    const folder = mkdtempSync(join(bench.dir, 'row-'));
    const [image, source, bundle] = ['image', 'scenario.yaml', file].map((each) => join(folder, each));
    const destination = join(server.account.home, 'image');
    const steps = [{ sftp_copy: { source: 'image', destination } }];
    writeFileSync(source, JSON.stringify({ server: server.host(), credentials: server.credentials, steps }));
    return {
      async scc() {
        await bench.run(['sh', '-c', 'head -c 1073741824 /dev/urandom > "$0"', image]);
        const built = await bench.runWatched([...bench.scc, 'build', source, '-o', bundle]);
        await bench.run(['mv', image, `${image}.sent`]);
        const deployed = await bench.runWatched([runner, bundle, ...server.args]);
        await bench.run(['cmp', `${image}.sent`, destination]);
        for (const path of [destination, folder]) rmSync(path, { recursive: true });
        return Math.max(built.megabytes, deployed.megabytes);
      },
    };
  },
}));

import assert from 'node:assert/strict';
import { rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FILES, makeSmallFiles } from '../harness/small-files.mjs';

const MIB = 2 ** 20;

/** Gives a function that runs an upload into an emptied folder and checks it, and the command line of scc's own. */
async function uploading(bench, source, check) {
  const server = await bench.server();
  const folder = join(server.account.home, 'uploads');
  const steps = [{ sftp_copy: { source: join(bench.dir, source), destination: `${folder}/`, embed: false } }];
  const bundle = await bench.build({ server: server.host(), credentials: server.credentials, steps });
  const attempt = async (run) => {
    await bench.run(['install', '-d', '-o', server.account.name, folder]);
    const result = await run();
    await check(join(folder, source));
    rmSync(folder, { recursive: true });
    return result;
  };
  const time = (argv) => async () => (await attempt(() => bench.run(argv))).ms;
  return { server, folder, attempt, time, scc: [...bundle, ...server.args] };
}

export default [
  {
    work: 'one 512 MiB upload',
    against: 'scp',
    unit: 'ms',
    bar: 1.2,
    aim: 1,
    rounds: 3,
    async setUp(bench) {
      await bench.run(['sh', '-c', `head -c ${512 * MIB} /dev/urandom > large`]);
      const { server, folder, time, scc } = await uploading(bench, 'large', (path) =>
        bench.run(['cmp', 'large', path]),
      );
      return { scc: time(scc), baseline: time(['scp', ...server.sshOptions, 'large', `127.0.0.1:${folder}/`]) };
    },
  },
  {
    work: `a folder of ${FILES} small files`,
    against: 'tar \\| ssh tar',
    unit: 'ms',
    bar: 1.5,
    aim: 1.1,
    rounds: 5,
    async setUp(bench) {
      makeSmallFiles(join(bench.dir, 'tree'));
      const check = (path) => bench.run(['diff', '-r', 'tree', path]);
      const { server, folder, time, scc } = await uploading(bench, 'tree', check);
      const ssh = ['ssh', ...server.sshOptions, '127.0.0.1', 'tar', '-xf', '-', '-C', folder];
      return { scc: time(scc), baseline: time(['sh', '-c', 'tar -cf - tree | "$@"', 'sh', ...ssh]) };
    },
  },
  {
    work: 'memory to upload 2 GiB',
    unit: 'MB',
    bar: 200,
    rounds: 1,
    isSlow: true,
    async setUp(bench) {
      writeFileSync(join(bench.dir, 'huge'), '');
      truncateSync(join(bench.dir, 'huge'), 2048 * MIB);
      const { attempt, scc } = await uploading(bench, 'huge', (path) => assert.equal(statSync(path).size, 2048 * MIB));
      return { scc: async () => (await attempt(() => bench.runWatched(scc))).megabytes };
    },
  },
];

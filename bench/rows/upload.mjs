import { mkdirSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const LARGE = 2 ** 31;
const FILES = 5000;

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
  return { server, folder, attempt, scc: [...bundle, ...server.args] };
}

function largeFile(bench) {
  writeFileSync(join(bench.dir, 'large'), '');
  truncateSync(join(bench.dir, 'large'), LARGE);
  return uploading(bench, 'large', (path) => {
    if (statSync(path).size !== LARGE) throw new Error('the file did not arrive whole');
  });
}

function smallFiles(bench) {
  for (let index = 0; index < FILES; index++) {
    const folder = join(bench.dir, 'tree', `${index % 100}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${index}.txt`), `line ${index}\n`.repeat(100));
  }
  return uploading(bench, 'tree', (path) => bench.run(['diff', '-r', 'tree', path]));
}

export default [
  {
    work: 'Upload 2 GiB',
    against: 'scp',
    unit: 'ms',
    bar: 1.5,
    aim: 1,
    rounds: 1,
    async setUp(bench) {
      const { server, folder, attempt, scc } = await largeFile(bench);
      const time = (argv) => async () => (await attempt(() => bench.run(argv))).ms;
      return { scc: time(scc), baseline: time(['scp', ...server.sshOptions, 'large', `127.0.0.1:${folder}/`]) };
    },
  },
  {
    work: 'Memory to upload 2 GiB',
    unit: 'MB',
    bar: 200,
    aim: 120,
    rounds: 1,
    async setUp(bench) {
      const { attempt, scc } = await largeFile(bench);
      return { scc: async () => (await attempt(() => bench.runWatched(scc))).megabytes };
    },
  },
  {
    work: `Upload ${FILES} small files`,
    against: 'tar | ssh tar',
    unit: 'ms',
    bar: 2,
    aim: 1.2,
    async setUp(bench) {
      const { server, folder, attempt, scc } = await smallFiles(bench);
      const time = (argv) => async () => (await attempt(() => bench.run(argv))).ms;
      const ssh = ['ssh', ...server.sshOptions, '127.0.0.1', 'tar', '-xf', '-', '-C', folder];
      return { scc: time(scc), baseline: time(['sh', '-c', 'tar -cf - tree | "$@"', 'sh', ...ssh]) };
    },
  },
];

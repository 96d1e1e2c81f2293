import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FILES, makeSmallFiles } from '../harness/small-files.mjs';

export default {
  work: `one changed file in a folder of ${FILES}`,
  against: 'rsync -c',
  unit: 'ms',
  bar: 1.5,
  aim: 1,
  needs: 'rsync',
  async setUp(bench) {
    const server = await bench.server();
    const source = makeSmallFiles(join(bench.dir, 'site'));
    const destination = join(server.account.home, 'site');
    const steps = [{ sftp_copy: { source, destination, embed: false } }];
    const bundle = await bench.build({ server: server.host(), credentials: server.credentials, steps });
    const scc = [...bundle, ...server.args];
    await bench.run(scc);

    const ssh = ['ssh', ...server.sshOptions].join(' ');
    const rsync = ['rsync', '-rlpc', '-e', ssh, `${source}/`, `127.0.0.1:${destination}`];
    const time = (argv) => async () => {
      // The size stays, so only the content shows the change.
      writeFileSync(join(source, '0', '0.txt'), crypto.randomUUID().padEnd(700));
      const { ms } = await bench.run(argv);
      await bench.run(['diff', '-r', source, destination]);
      return ms;
    };
    return { scc: time(scc), baseline: time(rsync) };
  },
};

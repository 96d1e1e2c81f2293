import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { lab } from '../support/lab.ts';
import { dedent, project } from '../support/project.ts';

/** The last number of each host's address. */
const ADDRESSES = { w1: 2, w2: 3, w3: 4, w4: 5, lb: 9, db: 10 };

/** In a command, it gives the name of the host that the connection has reached. */
const HERE = `$(set -- $SSH_CONNECTION; case $3 in ${Object.entries(ADDRESSES)
  .map(([name, number]) => `*.${number}) echo ${name};;`)
  .join(' ')} esac)`;

/**
 * A scenario for the hosts w1 to w4, tagged `web`, and lb and db, on the lab's server. In its text, NAME is the current
 * host's name, HERE is as above, and DIR is a folder that all share. `say(TEXT)` is a command that adds a line to the log.
 */
export async function fleet(target, yaml, changes = {}) {
  const server = await lab();
  const name = `scc-test-${randomUUID()}`;
  const hosts = Object.entries(ADDRESSES).map(([host, number]) => [
    host,
    {
      host: `127.0.0.${number}`,
      port: server.port,
      tags: host.startsWith('w') ? ['web'] : [],
      variables: { number },
      ...changes[host],
    },
  ]);
  const { credentials } = JSON.parse(server.parent());
  const p = project({ 's.yaml': '', 'lab.yaml': JSON.stringify({ credentials, hosts: Object.fromEntries(hosts) }) });
  const text = dedent(yaml)
    .replace(/say\(([^)]*)\)/g, 'echo $1 >>DIR/log')
    .replaceAll('NAME', () => '${{ host.name }}')
    .replaceAll('HERE', () => HERE)
    .replaceAll('DIR', p.scratch);
  p.write('s.yaml', `name: ${name}\nparent: lab.yaml\n${text}`);
  onTestFinished(() => rmSync(join('/var/lib/scc', name), { recursive: true, force: true }));
  const shared = (file) => join(p.scratch, file);
  writeFileSync(shared('log'), '');
  await p.spawn(['chmod', '666', shared('log')]).done;
  let command: string[] | undefined;
  const self = {
    ...p,
    shared,
    has: (file) => existsSync(shared(file)),
    touch: (file) => writeFileSync(shared(file), ''),
    /** The lines that were added since the last call. */
    log() {
      const lines = readFileSync(shared('log'), 'utf8').split('\n').slice(0, -1);
      writeFileSync(shared('log'), '');
      return lines;
    },
    async start(args = []) {
      command ??= await p.command(target);
      return p.spawn([...command, ...server.args, ...args], { env: server.env });
    },
    /** Runs it, and expects this exit code. */
    async ends(code, args = []) {
      const ran = await (await self.start(args)).done;
      expect(ran.code, ran.stderr).toBe(code);
      return ran;
    },
    async events(code, args = []) {
      const { stdout } = await self.ends(code, ['--format', 'json', ...args]);
      return stdout.trimEnd().split('\n').map(JSON.parse);
    },
  };
  return self;
}

/** What the closing table says of each host. */
export const statuses = (events) => Object.fromEntries(events.at(-1).hosts.map(({ name, status }) => [name, status]));

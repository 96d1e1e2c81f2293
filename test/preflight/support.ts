import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '../support/lab/servers.ts';
import { lab } from '../support/lab.ts';
import { project } from '../support/project.ts';

/** The fields of a host that does not answer. */
export const down = async () => ({ host: '127.0.0.1', port: await freePort() });

/** The fields of a host that is this machine, but for these programs. */
export function without(...programs) {
  const { dir } = project();
  for (const name of readdirSync('/usr/bin'))
    if (!programs.includes(name)) symlinkSync(join('/usr/bin', name), join(dir, name));
  return { transport: ['env', `PATH=${dir}`, 'sh'] };
}

/** A scenario over hosts of the lab. Each host is the fields in which it differs, and logs in as `deploy` by default. */
export async function fleet(hosts, scenario, files = {}) {
  const server = await lab();
  const named = Object.entries(hosts).map(([name, fields], index) => [
    name,
    { host: `127.0.0.${(index % 8) + 2}`, port: server.port, ...fields },
  ]);
  const credentials = { username: server.users.deploy, private_key: server.key, sudo_password: '{env:LAB_PASSWORD}' };
  const folder = project({
    's.json': JSON.stringify({ credentials, hosts: Object.fromEntries(named), ...scenario }, null, 2),
    ...files,
  });
  return {
    ...folder,
    run: (target, args = [], env = {}) =>
      folder.run(target, [...server.args, ...args], { env: { ...server.env, ...env } }),
    /** What the steps have left in $SCRATCH. */
    touched: () => readdirSync(folder.scratch).sort(),
  };
}

/** The rows of the table, each as its words. */
export const rowsOf = ({ stderr }) =>
  stderr
    .split('\n')
    .filter((line) => /^ {2}\S+( +(ok|failed|unknown|-)){5}$/.test(line))
    .map((line) => line.trim().split(/ +/).join(' '));

export const errorsOf = ({ stderr }) => [...stderr.matchAll(/^error: (.*)/gm)].map(([, message]) => message);

export const unknownOf = ({ stderr }) => [...stderr.matchAll(/^ {2}unknown: (.*)/gm)].map(([, message]) => message);

export const TOUCH = 'touch {env:SCRATCH}/${{ host.name }}';

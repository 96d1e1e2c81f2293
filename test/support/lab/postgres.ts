import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { isRoot } from './accounts.ts';
import { freePort, serverFolder, startDaemon } from './servers.ts';
import { until } from './wait.ts';

/** Debian keeps the server's programs off the PATH, in a folder for each version. */
const VERSIONS = '/usr/lib/postgresql';

/** PostgreSQL refuses to run as root. */
function serverProgram(name) {
  const folders = existsSync(VERSIONS) ? readdirSync(VERSIONS).map((version) => join(VERSIONS, version, 'bin')) : [];
  const program = folders.map((folder) => join(folder, name)).findLast(existsSync) ?? name;
  return isRoot ? ['setpriv', '--reuid=nobody', '--regid=nogroup', '--clear-groups', program] : [program];
}

/** A server on 127.0.0.1 whose one user, `owner`, must give its password. */
export async function startPostgres() {
  const folder = serverFolder(inject('labDir'));
  chmodSync(folder, 0o777);
  const [data, port, password] = [join(folder, 'data'), await freePort(), `p w'$x\\${crypto.randomUUID()}`];
  writeFileSync(join(folder, 'password'), password);
  const [initdb, ...args] = serverProgram('initdb');
  const login = ['--username=owner', `--pwfile=${folder}/password`, '--auth=scram-sha-256'];
  execFileSync(initdb, [...args, ...login, '--no-sync', '--no-locale', '--encoding=UTF8', data], { cwd: folder });
  const settings = ['listen_addresses=127.0.0.1', `port=${port}`, 'unix_socket_directories=', 'fsync=off'];
  const { stop } = await startDaemon(folder, [
    ...serverProgram('postgres'),
    ...['-D', data, ...[...settings, `external_pid_file=${folder}/pid`].flatMap((setting) => ['-c', setting])],
  ]);
  const env = { PATH: process.env.PATH, PGHOST: '127.0.0.1', PGPORT: `${port}`, PGUSER: 'owner', PGPASSWORD: password };
  await until(() => spawnSync('pg_isready', { env }).status === 0);
  const query = (database, text) =>
    execFileSync('psql', ['-XAt', '-d', database, '-c', text], {
      env: { ...env, PGCLIENTENCODING: 'UTF8' },
      encoding: 'utf8',
    });

  let count = 0;
  return {
    port,
    password,
    stop,
    /** An empty database. `rows` gives the lines of a query's answer. */
    database() {
      const name = `test${++count}`;
      query('postgres', `CREATE DATABASE ${name}`);
      return { name, rows: (text) => query(name, text).split('\n').slice(0, -1) };
    },
  };
}

import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isRoot } from '../support/lab.ts';
import { machine } from '../support/machine.ts';
import { project, ROOT } from '../support/project.ts';

const application = (version) =>
  readFileSync(join(import.meta.dirname, 'serve.pl'), 'utf8').replace('VERSION', version);

/** An example as it stands, under a child that names a fresh machine. Each 127.0.0.N is that machine too. */
async function adopt(target, file, hostVariables = {}) {
  const box = await machine();
  const [name] = file.split('/');
  const hosts = Object.entries(hostVariables).map(([host, variables], index) => [
    host,
    { host: `127.0.0.${index + 1}`, username: 'admin', variables },
  ]);
  const login = hosts.length > 0 ? { hosts: Object.fromEntries(hosts) } : { server: { username: 'admin' } };
  const p = project({ 's.json': JSON.stringify({ parent: [file, 'machine.yaml'], name, ...login }) });
  cpSync(join(ROOT, 'examples', name), p.path(name), { recursive: true });
  p.write('machine.yaml', box.parent());
  const command = box.reaching([...(await p.command(target)), ...box.args]);
  return {
    box,
    write: p.write,
    async run(code, ...args) {
      const ended = await p.spawn([...command, '--report', 'report.json', ...args]).done;
      expect(ended.code, ended.stderr).toBe(code);
      return { ...ended, report: JSON.parse(p.read('report.json')) };
    },
    /** Gives the arguments that deploy an archive of this version. */
    pack(version, files = {}) {
      for (const [path, text] of Object.entries({ 'bin/serve': application(version), ...files }))
        p.write(`${version}/${path}`, text);
      chmodSync(p.path(`${version}/bin/serve`), 0o755);
      execFileSync('tar', ['-czf', `${version}.tgz`, '-C', version, '.'], { cwd: p.dir });
      return ['--var', `archive=${version}.tgz`];
    },
    addService: (service, program, environment) =>
      box.sh(
        `printf '[Service]\\nExecStart=${program}\\nEnvironment=${environment}\\n' >/etc/systemd/system/${service}.service`,
      ),
    page: (port) => box.sh(`curl -fsS --retry 5 --retry-all-errors --retry-delay 1 localhost:${port}`),
  };
}

const IMPATIENT = ['--var', 'patience=3s'];

const migration = (number, table) => ({
  [`migrations/${number}-${table}/up.sql`]: `CREATE TABLE ${table} (id integer);`,
  [`migrations/${number}-${table}/down.sql`]: `DROP TABLE ${table};`,
});

describe.skipIf(!isRoot).each(['node', 'sh'])('%s', (target) => {
  test('shop sets up a bare machine, migrates once, and ends a failed upgrade on the old version', async () => {
    const { box, run, pack, page } = await adopt(target, 'shop/scenario.yaml');
    const tables = () =>
      box.sh(`sudo -u shop psql -Atc "SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1"`);
    const first = pack('v1', migration('001', 'orders'));
    const both = { ...migration('001', 'orders'), ...migration('002', 'refunds') };

    const bare = box.state();
    await run(4, ...first, '--check', '--fail-on-change');
    expect(box.state()).toEqual(bare);

    await run(0, ...first);
    expect([page(80), tables()]).toEqual(['v1', 'orders\n']);
    expect(box.sh('systemctl is-enabled shop && crontab -lu shop')).toMatch(/^enabled\n.*@daily \S+\/bin\/report/s);
    expect((await run(0, ...first)).report.changed).toBe(0);

    const deployed = box.state();
    expect((await run(1, ...pack('v2-bad', both), ...IMPATIENT)).stderr).toContain('002-refunds');
    expect([page(80), tables()]).toEqual(['v1', 'orders\n']);
    expect(box.state()).toEqual(deployed);

    await run(0, ...pack('v2', both));
    expect([page(80), tables()]).toEqual(['v2', 'orders\nrefunds\n']);
  }, 400_000);

  test('release switches to a healthy release, back from one that is not, and back again on --undo', async () => {
    const { box, run, pack, page, addService } = await adopt(target, 'release/scenario.toml');
    addService('shop', '/opt/shop/current/bin/serve', 'PORT=8080');
    await run(0, ...pack('v1'));
    await run(1, ...pack('v2-bad'), ...IMPATIENT);
    expect([page(8080), box.sh('ls /opt/shop/releases | wc -l')]).toEqual(['v1', '1\n']);
    await run(0, ...pack('v2'));
    expect(page(8080)).toBe('v2');
    await run(0, '--undo');
    expect(page(8080)).toBe('v1');
  });

  test('fleet-config reloads only the hosts whose file changed, and takes back a file that nginx refuses', async () => {
    const [one, two] = ['web1', 'web2'].map((host) => `/etc/nginx/conf.d/${host}.conf`);
    const { box, run } = await adopt(target, 'fleet-config/scenario.yaml', {
      web1: { config: one },
      web2: { config: two },
    });
    box.sh('apt-get -qq install -y nginx');
    const reloads = ({ stderr }) => stderr.match(/web\d(?=.*change: reload nginx)/g)?.sort();
    expect(reloads(await run(0))).toEqual(['web1', 'web2']);
    expect(box.sh(`cat ${two}`)).toMatch(/server_name web2\.example\.com;.*16m;.*:8081;.*Host \$host;/s);

    box.sh(`echo '# by hand' >${one} && echo 'nonsense;' >/etc/nginx/conf.d/other.conf`);
    await run(1);
    expect(box.sh(`rm /etc/nginx/conf.d/other.conf && cat ${one}`)).toBe('# by hand\n');
    expect(reloads(await run(0))).toEqual(['web1']);
  });

  test('rolling stops at the first unhealthy host, and leaves every host on the old program', async () => {
    const hosts = [1, 2, 3, 4].map((number) => ({ service: `api${number}`, port: 9000 + number }));
    const { box, run, write, page, addService } = await adopt(
      target,
      'rolling/scenario.yaml',
      Object.fromEntries(hosts.map((host) => [host.service, host])),
    );
    for (const { service, port } of hosts)
      addService(service, `/usr/local/bin/${service}`, `PORT=${port} ${service === 'api2' ? 'FAILS_ON=new' : ''}`);
    for (const version of ['old', 'new']) write(version, application(version));
    const lastStart = () => box.sh('systemctl show --property InvocationID api3');

    await run(0, '--var', 'program=old', '--var', 'at_once=4');
    const started = lastStart();
    await run(1, '--var', 'program=new', ...IMPATIENT);
    expect([hosts.map(({ port }) => page(port)), lastStart()]).toEqual([['old', 'old', 'old', 'old'], started]);
  });
});

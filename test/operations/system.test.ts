// What the cases of one operation cannot show: other programs at work, faults of the host, and steps that build on each other.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isRoot, until } from '../support/lab.ts';
import { machine } from '../support/machine.ts';
import { checkYaml, project, RUNTIMES } from '../support/project.ts';

const PACKAGE_HELPERS = readFileSync(join(import.meta.dirname, 'offer-packages.sh'), 'utf8');

const asRoot = (steps, rest = {}) =>
  project({ 's.yaml': JSON.stringify({ parent: 'machine.yaml', steps: [{ sudo: true, steps }], ...rest }) });

const changesOf = ({ stderr }) => [...stderr.matchAll(/change: (.*)/g)].map(([, change]) => change);

test("mistakes in the system's operations are found when compiling", async () => {
  const { code, stderr } = await checkYaml(`
    server: { host: web.example.com }
    steps:
      - package: [nginx, ""]
      - package: { name: nginx, state: absent, version: "1" }
      - service: { name: nginx }
      - service: nginx
      - user: { name: shop, uid: many, groups: { a: b } }
      - wait_for: { timeout: soon }
      - wait_for: { port: 70000, path: /a }
      - cron: { name: nightly, schedule: "@daily" }
  `);
  expect(code).toBe(2);
  await expect(stderr.match(/^error.*\n.*/gm).join('\n')).toMatchFileSnapshot('system-messages.txt');
});

test('a table is no item of a list', async () => {
  const { code, stderr } = await checkYaml(`
    server: { host: web.example.com }
    variables: { defined: { table: { a: 1 }, names: [jq, tree] } }
    steps: [{ package: "{table}" }, { package: [nginx, "{names}", "\${{ [table] }}"] }]
  `);
  expect([code, stderr.match(/^error.*/gm)]).toEqual([
    2,
    [expect.stringContaining('`table` is a table'), expect.stringContaining('is a list of tables')],
  ]);
});

describe.skipIf(!isRoot)('on a machine', () => {
  test.each(RUNTIMES)('a check of a first deploy reaches the end, and changes nothing (%s)', async (target) => {
    const box = await machine();
    const before = box.state();
    const p = asRoot([
      { package: ['memcached'] },
      { group: 'crew' },
      { user: { name: 'shop', groups: 'crew', keys: 'ssh-ed25519 AAAAkey' } },
      { cron: { name: 'nightly', user: 'shop', schedule: '@daily', command: 'true' } },
      { service: { name: 'memcached', state: 'started', enabled: true } },
      { wait_for: { port: 11211, host: '127.0.0.1' } },
      { reboot: {} },
    ]);
    const check = await box.run(p, target, ['--check']);
    expect(check.code, check.stderr).toBe(0);
    expect([...check.stderr.matchAll(/depends on an earlier change: (.*)/g)].map(([, lack]) => lack)).toEqual([
      'there is no group named crew',
      'there is no user named shop',
      'there is no service named memcached',
      'it would wait for port 11211 of 127.0.0.1',
    ]);
    expect(box.state()).toEqual(before);
  });

  test('a home is still made if the run was killed just after adding the account', async () => {
    const box = await machine();
    box.sh(`printf '#!/bin/sh\\n/usr/sbin/useradd.real "$@" && { [ $1 = -D ] || kill -9 $PPID; }\\n' >/usr/sbin/useradd.killer
      cd /usr/sbin && mv useradd useradd.real && install useradd.killer useradd`);
    const p = asRoot([{ user: { name: 'ann' } }]);
    expect((await box.run(p, 'interpret')).code).toBe(1);
    box.sh('id ann && test ! -e /home/ann && mv /usr/sbin/useradd.real /usr/sbin/useradd');
    expect(changesOf(await box.run(p, 'interpret'))).toEqual(['make the home /home/ann']);
    expect(box.sh('stat -c %U /home/ann; find /home -name ".scc*"')).toBe('ann\n');
  });

  test('`keys` does not read through a link that is made while it runs', async () => {
    const box = await machine();
    // `ls` is asked about a missing file after the look for a link, and before the reading.
    box.sh(`useradd -m ann && mkdir /home/ann/.ssh && echo private >/srv/private
      printf '#!/bin/sh\\ncase $2 in */ann/.ssh/authorized_keys) ln -s /srv/private $2 ;; esac\\nexec /bin/ls "$@"\\n' >/usr/local/bin/ls
      chmod +x /usr/local/bin/ls`);
    const { stderr } = await box.run(asRoot([{ user: { name: 'ann', keys: 'ssh-rsa AAAAnew' } }]), 'interpret');
    expect(stderr).toMatch(/cannot read .* is or is behind a link/);
    expect(box.sh('readlink /home/ann/.ssh/authorized_keys')).toBe('/srv/private\n');
  });

  test("a password in pip's options is not recorded", async () => {
    const box = await machine();
    box.sh(`cat >/srv/pip <<'END' && chmod +x /srv/pip
#!/bin/sh
[ "$1" != list ] || exec echo shop==1
while [ $# -gt 0 ]; do [ "$1" != --log ] || echo 'now Would install shop-2' >"$2"; shift; done
END`);
    const pip = { name: 'shop', program: ['/srv/pip'], options: ['-i', 'https://ann:sesame@pypi.invalid/simple'] };
    const { code, stderr } = await box.run(asRoot([{ pip }], { history: true }), 'interpret');
    expect(code, stderr).toBe(0);
    const records = box.sh("grep -rh '' /var/lib/scc");
    expect(records).toContain('shop 1 would have to come from a URL with a password');
    expect(records).not.toContain('sesame');
  });

  test('`file` does not remove a folder in which a file system is mounted', async () => {
    const box = await machine();
    box.sh(
      `mkdir -p /srv/data '/srv/old site/data' && touch /srv/data/kept && mount --bind /srv/data '/srv/old site/data'`,
    );
    const { code, stderr } = await box.run(asRoot([{ file: { path: '/srv/old site', state: 'absent' } }]), 'interpret');
    expect([code, box.sh('ls /srv/data')]).toEqual([1, 'kept\n']);
    expect(stderr).toContain('cannot remove /srv/old site: a file system is mounted on');
  });

  test('a changed unit file is loaded first, and a failed start shows its journal', async () => {
    const box = await machine();
    const writeUnit = (command) =>
      box.sh(
        `printf '[Service]\\nType=oneshot\\nRemainAfterExit=yes\\nExecStart=${command}\\n' >/etc/systemd/system/app.service`,
      );
    const p = asRoot([{ service: { name: 'app', state: 'restarted' } }]);
    writeUnit('touch /run/first');
    box.sh('systemctl start app');
    writeUnit('touch /run/second');
    expect(changesOf(await box.run(p, 'interpret'))).toEqual(['load the unit files', 'restart app']);
    box.sh('test -e /run/second');

    writeUnit('ls /no-such-config');
    const failed = await box.run(p, 'interpret');
    expect(failed.code).toBe(1);
    expect(failed.stderr).toMatch(/no-such-config.*No such file[\s\S]*cannot restart app/);
  });

  test('apt: lists that are missing or old, a lock, and an interrupted dpkg', async () => {
    const box = await machine();
    const install = (name, args, fields) => box.start(asRoot([{ package: { name, ...fields } }]), 'interpret', args);
    const installs = async (name, args) => changesOf(await (await install(name, args)).done);
    box.sh(`${PACKAGE_HELPERS}
      offer old 1.0; offer later 1.0; offer cut 1.0; publish
      rm $offered/old_*; offer old 2.0; index_packages $offered`);
    expect(await installs('old')).toEqual(['install old']);
    expect(box.sh('cat /opt/old')).toBe('2.0\n');

    box.sh('rm -r /var/lib/apt/lists/*');
    expect(await installs('later', ['--check'])).toEqual(['install later']);
    expect(box.sh('ls /var/lib/apt/lists')).toBe('');

    // apt holds its lock while a hook of its own runs.
    box.sh(`setsid apt-get -qq -o 'DPkg::Pre-Invoke::=touch /run/held; until test -e /run/go; do sleep 0.1; done' \
      install /var/local/offered/cut_1.0-1_all.deb >/dev/null 2>&1 &`);
    await until(() => box.sh('ls /run').includes('held'));
    const impatient = await (await install('later', [], { lock_timeout: '1s' })).done;
    expect(impatient.stderr).toMatch(/waited 1s for another package manager.*held by process/);
    const patient = await install('later');
    await until(() => box.sh('ps -e -o args').includes('DPkg') && box.sh('ps -e -o args').includes('sleep 1\n'));
    box.sh('touch /run/go');
    expect(changesOf(await patient.done)).toEqual(['install later']);

    box.sh('dpkg --unpack /var/local/offered/cut_1.0-1_all.deb; touch /var/lib/dpkg/updates/0001');
    expect(await installs('cut')).toEqual(['finish installing cut']);
    expect(box.sh('dpkg --audit')).toBe('');
  });

  test('apt: `latest` fetches the lists for the later steps, even among steps with nothing to change', async () => {
    const box = await machine();
    box.sh(`${PACKAGE_HELPERS}
      offer kept 1.0; offer later 1.0; publish; install_offered kept 1.0
      offer later 2.0; index_packages $offered`);
    const p = asRoot([{ package: 'kept' }, { package: { name: 'kept', state: 'latest' } }, { package: 'later' }]);
    expect(changesOf(await box.run(p, 'interpret'))).toEqual(['install later']);
    expect(box.sh('cat /opt/later')).toBe('2.0\n');
  });

  test('dnf: a lock is waited for', async () => {
    const box = await machine('openrc');
    box.sh(`${PACKAGE_HELPERS}
      offer later 1.0; publish
      sleep 1000 >/dev/null 2>&1 &
      mkdir -p /var/lib/dnf; printf $! >/var/lib/dnf/rpmdb_lock.pid`);
    const run = await box.start(
      project({ 's.yaml': '{ parent: machine.yaml, steps: [{ package: later }] }' }),
      'interpret',
    );
    await until(
      () => run.child.exitCode !== null || box.sh('cat /var/log/dnf.log || true').includes('Waiting for process'),
    );
    box.sh('test ! -e /opt/later; kill $(cat /var/lib/dnf/rpmdb_lock.pid)');
    expect(changesOf(await run.done)).toEqual(['install later']);
  });

  test.each(RUNTIMES)('`from` sends only the files that the host needs (%s)', async (target) => {
    const box = await machine();
    const p = asRoot([{ package: { name: ['jq', 'sudo'], from: box.debs, exclude: ['[!jlt]*', 'lib[!jo]*'] } }]);
    box.sh(
      `echo 'DPkg::Pre-Invoke { "find /var/tmp /tmp -name *.deb -printf %f, >/run/sent"; };' >/etc/apt/apt.conf.d/spy`,
    );
    expect(changesOf(await box.run(p, target))).toEqual(['install jq, libjq1, libonig5']);
    expect(
      box
        .sh('cat /run/sent')
        .match(/[^,_]+(?=_.*?deb)(?<=(?:^|,)[^,_]+)/g)
        .sort(),
    ).toEqual(['jq', 'libjq1', 'libonig5']);
    expect(box.sh('find /var/tmp /tmp -name "*.deb"')).toBe('');
  });

  test('a full disk or a missing program is named, and the old file stays', async () => {
    const box = await machine();
    box.sh(`
      for folder in /etc/sysctl.d /etc/apt/sources.list.d /root; do mount -t tmpfs -o size=8k tmpfs $folder; done
      echo '# old' | tee /etc/sysctl.d/zz-scc.conf >/etc/apt/sources.list.d/site.sources
      mkdir /root/.ssh && echo 'ssh-rsa AAAAold' >/root/.ssh/authorized_keys
      for folder in /etc/sysctl.d /etc/apt/sources.list.d /root; do echo filler >$folder/filler; done
      rm /usr/bin/crontab`);
    const before = box.state();
    const steps = [
      { sysctl: { name: 'net.ipv4.ip_default_ttl', value: 64 } },
      { repository: { name: 'site', url: 'file:///srv', refresh: false } },
      { user: { name: 'root', keys: 'ssh-rsa AAAAnew' } },
      { cron: { name: 'nightly', schedule: '@daily', command: 'true' } },
    ];
    const { stderr } = await box.run(asRoot(steps.map((step) => ({ ...step, allow_failure: true }))), 'interpret');
    expect(stderr.match(/failed but allowed: .*No space left on device/g), stderr).toHaveLength(3);
    expect(stderr).toContain('the program crontab is not installed on the host');
    expect(box.state()).toEqual(before);
  });

  test.each(RUNTIMES)("a password's hash is not shown, and a lock outlives a reboot (%s)", async (target) => {
    const box = await machine();
    const steps = [
      { user: { name: 'ann', password_hash: '$6$salt$private' } },
      { reboot: {} },
      { remote: 'ls /run/lock' },
    ];
    const run = await box.run(asRoot(steps, { lock: 'shop' }), target, ['--format', 'json']);
    expect(run.code, run.stdout).toBe(0);
    expect(run.stdout).toContain('scc-lock.shop');
    expect(run.stdout + run.stderr).not.toContain('salt$private');
  });

  test.each(RUNTIMES)('a host that does not go down fails its reboot (%s)', async (target) => {
    const box = await machine();
    box.sh('systemctl mask reboot.target');
    const { code, stderr } = await box.run(asRoot([{ reboot: { timeout: '3s' } }]), target);
    expect(stderr).toContain('the host is not back from its reboot after 3s: it has not gone down');
    expect(code).toBe(1);
  });

  test('a run does not reboot the machine that it is on', async () => {
    const box = await machine();
    const p = project({ 's.yaml': '{ server: { transport: local }, steps: [{ reboot: {} }] }' });
    copyFileSync((await p.command('sh'))[1], box.path('/root/bundle.sh'));
    expect(box.sh('! sh /root/bundle.sh 2>&1')).toContain('the host is the machine that this run is on');
  });
});

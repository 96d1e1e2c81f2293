// A deploy is struck at each of its changes in turn. The host makes that change, and the run never hears of it.
import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isRoot, until } from '../support/lab.ts';
import { machine } from '../support/machine.ts';
import { project } from '../support/project.ts';

/** Each handler has one step that notifies it, so no notification can stand in for a lost one. */
const DEPLOY = `
  name: shop
  parent: machine.yaml
  tasks:
    service:
      restart-shop: { name: shop, state: restarted }
      reload-nginx: { name: nginx, state: reloaded }
    remote:
      fill-cache: { command: cp /srv/shop/current/version /run/shop.cache }
  steps:
    - sudo: true
      steps:
        - package: nginx
        - user: { name: shop, system: true }
        - { release: { source: app, root: /srv/shop, owner: shop }, notify: fill-cache }
        - write: { template: shop.service, destination: /etc/systemd/system/shop.service, remote: true }
          notify: restart-shop
        - write: { template: shop.conf, destination: /etc/nginx/conf.d/shop.conf, remote: true }
          notify: reload-nginx
        - cron: { name: nightly, user: shop, schedule: "@daily", command: "true" }
        - service: { name: shop, state: started, enabled: true }
        - service: { name: nginx, state: started }
`;

const unit = (version) =>
  `[Service]\nType=oneshot\nRemainAfterExit=yes\nExecStart=sh -c "echo ${version} >/run/shop.running"\n` +
  '[Install]\nWantedBy=multi-user.target\n';
const site = (version) => `server {\n  listen 127.0.0.1:8080;\n  return 200 ${version};\n}\n`;
const FILES = { '/etc/systemd/system/shop.service': unit, '/etc/nginx/conf.d/shop.conf': site };

const OLD_VERSION = `
  rm -rf /srv/shop /var/lib/scc /run/shop.cache /var/spool/cron/crontabs/shop /etc/systemd/system/*.wants/shop.service
  ! id shop || userdel shop
  mkdir -p /etc/nginx/conf.d
  ${Object.entries(FILES)
    .map(([path, text]) => `printf %s '${text('old')}' >${path}`)
    .join('\n')}
  systemctl daemon-reload
  systemctl reset-failed
  systemctl restart shop
  ! command -v nginx || systemctl restart nginx`;

/** A crontab's file holds the time of its making, so what `crontab` lists stands in for it. */
const stateOf = (box) => [
  ...box.state().filter((line) => !line.includes('crontabs/shop holds')),
  box.sh('crontab -u shop -l'),
];

/** Two processes of sshd hold the connection, and one may have gone with the other. */
const cutLink = (box) =>
  box.sh(`kill -9 $(ss -Htnp state established sport = :22 | grep -o 'pid=[0-9]*' | cut -c5-) || true`);
const killRun = (_box, run) => process.kill(-run.child.pid, 'SIGKILL');

/** The blows take turns, so that every change meets both, and so does each runtime. */
const BLOWS = { node: [cutLink, killRun], sh: [killRun, cutLink] };

test.skipIf(!isRoot).each(Object.keys(BLOWS))('the next run converges (%s)', { timeout: 600_000 }, async (target) => {
  const box = await machine();
  const p = project({
    's.yaml': DEPLOY,
    'app/version': 'new\n',
    'shop.service': unit('new'),
    'shop.conf': site('new'),
  });
  p.write('machine.yaml', box.parent());
  const command = box.reaching([...(await p.command(target)), ...box.args]);
  copyFileSync(join(import.meta.dirname, 'hold-changes.sh'), box.path('/usr/local/sbin/hold'));
  box.sh(
    'cd /usr/local/sbin; chmod 755 hold; for name in apt-get useradd crontab mv systemctl; do ln -s hold $name; done',
  );

  /** Gives the change at which the run was struck, or nothing if it has fewer changes. */
  async function strikeAt(number) {
    box.sh(`rm -rf /run/hold; ${OLD_VERSION}; mkdir /run/hold; echo ${number} >/run/hold/at`);
    const run = p.spawn(command);
    const isHeld = () => existsSync(box.path('/run/hold/held'));
    await until(() => isHeld() || run.child.exitCode !== null);
    if (!isHeld()) return void expect(await run.done).toMatchObject({ code: 0 });
    BLOWS[target][number % 2](box, run);
    const change = box.sh('rm /run/hold/at; touch /run/hold/go; tail -n 1 /run/hold/changes');
    expect((await run.done).code, change).not.toBe(0);
    await until(() => box.sh('pgrep --full "[s]udo|[_]_scc" || true') === '');
    for (const [path, text] of Object.entries(FILES))
      expect([text('old'), text('new')], change).toContain(box.sh(`cat ${path}`));
    return change;
  }

  async function convergedState(change) {
    const next = await p.spawn(command).done;
    expect(next.code, change + next.stderr).toBe(0);
    // nginx takes a moment over a reload.
    const inUse = () => box.sh('cat /run/shop.cache /run/shop.running; curl -sS 127.0.0.1:8080');
    await expect.poll(inUse, { timeout: 10_000, message: change }).toBe('new\nnew\nnew');
    expect(box.sh('ls /var/lib/scc/shop/notified'), change).toBe('');
    return stateOf(box);
  }

  // nginx stays installed after the first round, so the numbers begin again without it.
  const struck = [];
  for (let change = await strikeAt(1); change; change = await strikeAt(struck.length))
    struck.push({ change, state: await convergedState(change) });

  const undisturbed = stateOf(box);
  for (const { change, state } of struck) expect.soft(state, change).toEqual(undisturbed);
  const all = struck.map(({ change }) => change).join('');
  for (const part of ['install nginx', 'useradd', 'current', 'shop.service', 'shop.conf', 'crontab', 'daemon-reload'])
    expect(all).toContain(part);
  expect(all).toMatch(/enable -- shop.*restart -- shop.*reload -- nginx/s);
});

// examples/air-gap, from the connected side to a site with no repository and no network but its own.
import { execFileSync } from 'node:child_process';
import { copyFileSync, cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { CHROMIUM, launchBrowser } from '../../scripts/pictures/browser.mjs';
import { isRoot } from '../support/lab.ts';
import { isolatedMachines } from '../support/machine/network.ts';
import { machine } from '../support/machine.ts';
import { project, ROOT, SCC } from '../support/project.ts';

const BUNDLES = { node: 'shop.cjs', sh: 'shop.sh', exe: 'shop' };
const HOSTS = { gate: 'lb', web1: 'web', web2: 'web', store: 'db' };
const PATIENTLY = { timeout: 120_000, interval: 300 };

let sources: string | undefined;
afterAll(() => sources && rmSync(sources, { recursive: true }));

/** The example's folder with its packages, which are fetched once for all targets. */
async function vendored(p) {
  if (sources && existsSync(join(sources, 'release.pub'))) return sources;
  sources ??= mkdtempSync(join(tmpdir(), 'scc-journey-'));
  cpSync(join(ROOT, 'examples/air-gap'), sources, { recursive: true });
  const builder = await machine();
  p.write(
    'builder.ini',
    `builder ansible_host=127.0.0.1 ansible_user=admin ansible_ssh_private_key_file=${builder.images}/key`,
  );
  const vendor = [SCC, 'vendor', join(sources, 'scenario.yaml'), '-i', 'builder.ini', ...builder.args];
  succeeded(await p.spawn(builder.reaching([process.execPath, ...vendor])).done);
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', join(sources, 'release')]);
  return sources;
}

function succeeded(ran, code = 0) {
  expect(ran.code, `${ran.stdout}${ran.stderr}`).toBe(code);
  return ran;
}

/** The site's hosts, and a desk for the operator, who can log in to them. Only a Node bundle finds Node there. */
async function siteFor(target, p) {
  const { desk, ...hosts } = await isolatedMachines(['desk', ...Object.keys(HOSTS)]);
  desk.sh('mkdir -p /root/.ssh /media/disk');
  copyFileSync(join(desk.images, 'key'), desk.path('/root/.ssh/id_ed25519'));
  const knownHosts = readFileSync(join(desk.images, 'known_hosts'), 'utf8').replace('127.0.0.*', '192.0.2.*');
  writeFileSync(desk.path('/root/.ssh/known_hosts'), knownHosts);
  if (target === 'node') copyFileSync(process.execPath, desk.path('/usr/local/bin/node'));
  else expect(desk.sh('command -v node nodejs || true')).toBe('');

  const start = (version, args) =>
    p.spawn(desk.inside(['env', '-C', '/root', `/media/disk/${version}/${BUNDLES[target]}`, ...args]));
  const ask = (host, port) => `curl -s -H 'Host: shop.test' http://${hosts[host].address}:${port}/health`;
  return {
    desk,
    hosts,
    start,
    run: async (version, args, code = 0) => succeeded(await start(version, args).done, code),
    /** The different answers that customers get. */
    served: () => desk.sh(`for _ in 1 2 3 4 5 6 7 8; do ${ask('gate', 80)}; done | sort -u`),
    /** What each web host has in place, and the migrations in the database. */
    installed: () => [
      ...['web1', 'web2'].map((name) => hosts[name].sh('basename "$(readlink /srv/shop/current)"').trim()),
      hosts.store.sh(`cd /; runuser -u postgres -- psql shop -Atc 'TABLE releases' | xargs`).trim(),
    ],
  };
}

/** As an operator would: the template's comments stay, and each group gets its hosts. */
function filledIn(template, hosts) {
  let inventory = template;
  for (const [name, group] of Object.entries(HOSTS).reverse()) {
    const line = `${name} ansible_host=${hosts[name].address} ansible_user=admin${group === 'lb' ? ' domain=shop.test' : ''}`;
    inventory = inventory.replace(`[${group}]\n`, `$&${line}\n`);
  }
  return inventory;
}

test.skipIf(!isRoot || !CHROMIUM).each(Object.keys(BUNDLES))(
  'a product is carried to a site, installed, rolled back, upgraded and undone (%s)',
  async (target) => {
    const p = project();
    const bundle = BUNDLES[target];
    const folder = await vendored(p);
    const { desk, hosts, start, run, served, installed } = await siteFor(target, p);
    const expectFleetOn = async (version, migrations) => {
      expect(installed()).toEqual([version, version, migrations]);
      // nginx takes a moment to reload.
      await expect.poll(served, PATIENTLY).toBe(`web1 ${version}\nweb2 ${version}\n`);
    };

    // The connected side builds and signs, and the far side verifies with its own tools.
    writeFileSync(desk.path('/root/allowed_signers'), `release ${readFileSync(join(folder, 'release.pub'))}`);
    for (const version of ['1.0.0', '2.0.0']) {
      const build = ['build', 'scenario.yaml', '--target', target, '--var', `version=${version}`, '--sign', 'release'];
      succeeded(await p.scc([...build, '-o', join(p.away, version, bundle)], { cwd: folder }));
      cpSync(join(p.away, version), desk.path(`/media/disk/${version}`), { recursive: true });
      const verify = `ssh-keygen -Y verify -n file -f ~/allowed_signers -I release -s ${bundle}.sig <${bundle}`;
      expect(desk.sh(`cd /media/disk/${version}; sha256sum -c ${bundle}.sha256; ${verify}`)).toMatch(
        /: OK\nGood "file" signature for release/,
      );
    }

    // The install.
    const template = await run('1.0.0', ['--inventory-template']);
    writeFileSync(desk.path('/root/hosts.ini'), filledIn(template.stdout, hosts));
    const site = ['-i', 'hosts.ini'];
    const states = () => Object.values(hosts).map((host) => host.state());
    const untouched = states();
    // The database's account comes with its package, so that alone cannot be checked yet.
    expect((await run('1.0.0', [...site, '--preflight'])).stderr).toMatch(/unknown user postgres, but .*\n.*no fault/);
    expect((await run('1.0.0', [...site, '--check'])).stderr).toMatch(/install .*postgresql/);
    expect(states()).toEqual(untouched);
    await run('1.0.0', site);
    await expectFleetOn('1.0.0', '1.0.0');

    // A roll-out in which the second host never gets healthy. While it is tried, customers get only the first.
    hosts.web2.sh('touch /srv/shop/maintenance');
    const report = target === 'sh' ? 'failed.json' : 'failed.html';
    const rollOut = start('2.0.0', [...site, '--var', 'patience=10s', '--report', report]);
    await expect.poll(() => hosts.web2.sh('readlink /srv/shop/current'), PATIENTLY).toContain('2.0.0');
    expect(served()).toBe('web1 2.0.0\n');
    succeeded(await rollOut.done, 1);
    hosts.web2.sh('rm /srv/shop/maintenance');
    await expectFleetOn('1.0.0', '1.0.0');

    // The upgrade, which the old bundle does not replace, and its undoing.
    await run('2.0.0', site);
    await expectFleetOn('2.0.0', '1.0.0 2.0.0');
    expect((await run('1.0.0', site, 2)).stderr).toContain('web1 has shop 2.0.0, which is newer than 1.0.0');
    await run('2.0.0', [...site, '--undo']);
    await expectFleetOn('1.0.0', '1.0.0');

    // The failed run's report is carried back.
    copyFileSync(desk.path(`/root/${report}`), p.path(report));
    if (target === 'sh') succeeded(await p.scc(['report', report]));
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`file://${p.path('failed.html')}`);
    const shown = async (selector) => (await page.locator(selector).innerText()).replace(/\s+/g, ' ');
    expect(await shown('h1')).toBe('shop 2.0.0 failed');
    expect(await shown('#Failures')).toMatch(/health.* web2/);
    expect(await shown('#Hosts')).toMatch(/rolled-back web1 .* failed web2 /);
    expect(await shown('#Rollback')).toContain('reversed: switch /srv/shop/current to 2.0.0');
  },
  1_200_000,
);

import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isRoot } from '../support/lab.ts';
import { machine } from '../support/machine.ts';
import { project, SCC } from '../support/project.ts';

const HELPERS = readFileSync(join(import.meta.dirname, 'offer-packages.sh'), 'utf8');

/** Logins and sudo leave traces, and reading rpm's database touches its shared memory. */
const TRACES = /^\/var\/log\/(journal\/|lastlog|wtmp)|\/\.sudo_as_admin_successful$|\/rpmdb\.sqlite-shm$/;

/** Also in the package manager's caches and logs, which a machine's `state` leaves out. */
const writtenSince = (box, mark) =>
  box
    .sh(`find / -xdev -newer ${mark} '(' ! -type d -o -name 'scc-*' ')'`)
    .split('\n')
    .filter((path) => path && !TRACES.test(path));

async function connectedSide(system, before, yaml) {
  const box = await machine(system);
  box.sh(`${HELPERS}\n${before}`);
  const { server, credentials } = JSON.parse(box.parent());
  const p = project({
    's.yaml': yaml,
    'asked.yaml': JSON.stringify({ hosts: { builder: { ...server, ...credentials } } }),
  });
  const vendor = (...args) =>
    p.spawn(box.reaching([process.execPath, SCC, 'vendor', 's.yaml', '-i', 'asked.yaml', ...box.args, ...args])).done;
  /** As "NAME VERSION". */
  const held = (folder) =>
    readdirSync(p.path(folder))
      .filter((name) => !name.startsWith('.'))
      .map((name) => name.replace(/[-_]([\d.]+)-1[._].*/, ' $1'))
      .sort();
  return { box, p, vendor, held };
}

describe.skipIf(!isRoot).each([
  ['apt', 'systemd'],
  ['dnf', 'openrc'],
])('%s', (manager, system) => {
  test('folders get all that their steps need, and the asked host stays as it was', async () => {
    const { box, p, vendor, held } = await connectedSide(
      system,
      `offer base 1.0; offer base 2.0; offer part 1.0 base; offer part 2.0 base
       offer tool 1.9 'part = 1.0-1'; offer tool 1.10 'part = 2.0-1'
       offer maker 1.0 '' interface; offer user 1.0 interface; offer small 1.0; offer large 1.0
       publish; install_offered base 1.0
       mkdir -p /etc/apt/apt.conf.d; echo 'APT::Update::Post-Invoke { "touch /srv/hooked"; };' >/etc/apt/apt.conf.d/hook`,
      `
      site:
        web: { min: 2, variables: { size: { choices: [small, large] }, domain: {} } }
      variables:
        required: { release: { default: "1.9" } }
        defined: { extras: [user] }
      steps:
        - hosts: web
          sudo: true
          steps:
            - package: { name: tool, version: "{release}*", from: packages/shared }
            - { for_each: extras, package: { name: "{item}", from: packages/shared } }
            - package: { name: "{size}", from: "packages/\${{ facts.package_manager }}" }
            - { when: facts.package_manager === "apk", package: { name: only-there, from: packages/apk } }
            - print: "{domain}"`,
    );
    const before = box.state();
    box.sh('touch /run/mark');

    const first = await vendor();
    expect(first, first.stderr).toMatchObject({ code: 0 });
    expect(readdirSync(p.path('packages'))).toEqual([manager, 'shared']);
    expect(held('packages/shared')).toEqual(['base 2.0', 'maker 1.0', 'part 1.0', 'tool 1.9', 'user 1.0']);
    expect(held(`packages/${manager}`)).toEqual(['large 1.0', 'small 1.0']);

    const second = await vendor('--var', 'release=1.10', '--folder', 'packages/shared', '--sudo');
    expect(second.stderr).toMatch(
      /filled packages\/shared: 5 packages, 2 of them new\n {2}removed part.1\.0.*\n {2}removed tool.1\.9/,
    );
    const filled = held('packages/shared');
    expect(filled).toEqual(['base 2.0', 'maker 1.0', 'part 2.0', 'tool 1.10', 'user 1.0']);

    const failed = await vendor('--var', 'release=3');
    expect(failed).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/error: s\.yaml:\d+: cannot fetch tool=3\*: .*3/),
    });
    expect(held('packages/shared')).toEqual(filled);
    expect(readdirSync(p.path('packages/shared')).filter((name) => name.startsWith('.'))).toEqual(['.scc-vendor.json']);
    expect(writtenSince(box, '/run/mark')).toEqual([]);
    expect(box.state()).toEqual(before);

    // The folder has a newer `base` than the host, whose own will do.
    p.write(
      's.yaml',
      'parent: machine.yaml\nsteps: [{ package: { name: [tool, user], from: packages/shared }, sudo: true }]',
    );
    const installed = await box.run(p, 'interpret');
    expect(installed.stderr).toContain('install maker, part, tool, user\n');
    expect(box.sh('cat /opt/base')).toBe('1.0\n');
  });

  test("the user's own files stay, and get what they need; an unknown package changes no folder", async () => {
    const { box, p, vendor, held } = await connectedSide(
      system,
      `offer base 1.0; offer spare 1.0; publish
       build_package /srv/own shop 1.0 shop-data; build_package /srv/own shop-data 1.0 base`,
      `
      variables: { defined: { last: spare } }
      steps:
        - { package: { name: shop, from: own }, sudo: true }
        - { package: { name: "{last}", from: new/folder }, sudo: true }
      server: { host: elsewhere.test }`,
    );
    cpSync(box.path('/srv/own'), p.path('own'), { recursive: true });
    const unknown = await vendor('--var', 'last=spear');
    expect(unknown).toMatchObject({ code: 1, stderr: expect.stringMatching(/cannot fetch spear: .*spear/) });
    expect([readdirSync(p.path('own')).length, p.exists('new')]).toEqual([2, false]);

    const ran = await vendor();
    expect(ran.stderr).toMatch(
      /filled own: 1 package, 1 of them new\n( {2}kept your own shop.*\n){2}filled new\/folder: 1 package/,
    );
    expect(held('own')).toEqual(['base 1.0', 'shop 1.0', 'shop-data 1.0']);
  });
});

test.skipIf(!isRoot)('a dependency that the host has, but no repository, is named and left out', async () => {
  const { vendor, held } = await connectedSide(
    'systemd',
    "offer part 1.0 libc6; offer tool 1.0 'part, awk'; publish",
    'steps: [{ hosts: builder, package: { name: tool, from: packages }, sudo: true }]',
  );
  const ran = await vendor();
  expect(ran.stderr).toContain(
    "packages lacks what no repository offers, so the site's hosts must have it: libc6, mawk\n",
  );
  expect(held('packages')).toEqual(['part 1.0', 'tool 1.0']);
});

test.skipIf(!isRoot)('a host with neither apt nor dnf is refused', async () => {
  const box = await machine('busybox');
  box.sh('mkdir -p /lib/apk/db; echo P:musl >/lib/apk/db/installed; touch /bin/apk; chmod +x /bin/apk');
  const p = project({
    's.yaml': 'server: { host: site.test }\nsteps: [{ package: { name: tree, from: packages } }]',
    'asked.yaml': JSON.stringify({ hosts: { alpine: JSON.parse(box.parent()).server } }),
  });
  expect(await p.scc(['vendor', 's.yaml', '-i', 'asked.yaml'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('alpine has apk, and only apt and dnf can be asked'),
  });
});

test.each([
  ['{ name: "{any}", from: packages }', ['--local'], 's.yaml:3: the packages of this step depend on the input `any`'],
  ['{ name: tree, from: "{any}" }', ['--local'], 's.yaml:3: the folder of this step depends on the input `any`'],
  ['{ name: "{any}", from: packages }', ['--local', '--var', 'any=tree-'], '"tree-" is not the name of a package'],
  ['{ name: tree, from: s.yaml }', ['--local'], 's.yaml is a file'],
  ['{ name: tree, from: later }', ['--local'], 'has version 2, and this scc reads version 1'],
  ['{ name: tree, from: packages }', ['--local', '--folder', 'other'], 'no `package` step installs from other'],
  ['{ name: tree, from: packages }', [], 'give either -i HOSTS or --local'],
  ['tree', ['--local'], 's.yaml has no `package` step with `from`'],
])('package: %s with %j is refused', async (step, args, message) => {
  const p = project({
    's.yaml': `server: { host: site.test }\nvariables: { required: { any: {} } }\nsteps: [{ package: ${step} }]`,
    'later/.scc-vendor.json': '{ "version": 2 }',
  });
  expect(await p.scc(['vendor', 's.yaml', ...args])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
  expect(p.exists('packages')).toBe(false);
});

test("an imported file's folder is beside that file, though the working directory has one of its name", async () => {
  const p = project({
    's.yaml': 'server: { host: site.test }\nimports: { web: lib/web.yaml }\nsteps: [{ sequence: web.install }]',
    'lib/web.yaml': 'sequences: { install: [{ package: { name: tree, from: packages } }] }',
    'packages/.scc-vendor.json': '{ "version": 2 }',
  });
  expect(await p.scc(['vendor', 's.yaml', '--local', '--folder', 'packages'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no `package` step installs from packages'),
  });
});

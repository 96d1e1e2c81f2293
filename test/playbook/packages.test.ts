import { expect, test } from 'vitest';
import { isRoot } from '../support/lab.ts';
import { expectAsAnsibleOnMachines, withSccOnMachine } from './machines.ts';
import { hasAnsible } from './support.ts';

const onMachines = test.skipIf(!isRoot || !hasAnsible);

const OFFERS = `
  offer app 1.0 lib && offer lib 1.0 && offer glob-a 1.0 && offer glob-b 1.0 && offer spare 1.0
  for version in 1.0 2.0; do for name in old-conf pinned least rest; do offer $name $version; done; done
  publish
  install_offered old-conf 1.0 && install_offered pinned 2.0 && install_offered least 1.0 && install_offered rest 1.0
  build_package /var/local/loose loose 1.0`;

onMachines("apt's packages, repositories and keys end as Ansible's do", async () => {
  const before = String.raw`${OFFERS}
    echo mine >/var/local/old-conf
    printf '#tight\n\n#deb file:/o  s  main #why\nrubbish\n  deb   file:/p s main\n' >/etc/apt/sources.list.d/mixed.list.off
    cp /usr/share/keyrings/debian-archive-bookworm-stable.gpg /var/local/key.gpg`;
  const tasks = `
    - apt: { update_cache: yes, cache_valid_time: 3600 }
    - apt: { update_cache: yes }
    - { name: install, apt: { name: 'app,glob-*', policy_rc_d: 101 } }
    - package: { name: [app], state: present }
    - apt: { name: nothing }
    - apt: { name: pinned=1.0-1 }
    - apt: { name: pinned=1.0*, allow_downgrade: yes }
    - apt: { name: [pinned=2.0-1, least>=2], state: absent }
    - apt: { name: least>=2 }
    - apt: { name: [spare, old-conf], state: latest, only_upgrade: yes, dpkg_options: force-confnew }
    - apt: { deb: /var/local/loose/loose_1.0-1_all.deb }
    - apt: { deb: /var/local/loose/loose_1.0-1_all.deb }
    - apt: { name: app, state: absent }
    - apt: { autoremove: yes }
    - shell: cp /var/local/old-conf /srv && dpkg --remove old-conf
    - apt: { name: old-conf, state: absent, purge: yes }
    - apt: { upgrade: dist }
    - package_facts:
    - apt_repository: { repo: 'deb [trusted=yes] file:/nowhere ./', update_cache_retries: 1 }
    - shell: cd /etc/apt/sources.list.d && mv mixed.list.off mixed.list
    - apt_repository: { repo: 'deb  [arch=amd64] http://127.0.0.1:81/a-b/ s main # c', update_cache: no, mode: '0600' }
    - apt_repository: { repo: deb file:/o s main, update_cache: no }
    - apt_repository: { repo: deb file:/p s main, state: absent, update_cache: no }
    - apt_key: { file: /var/local/key.gpg, keyring: /etc/apt/trusted.gpg.d/own.gpg }
    - apt_key: { file: /var/local/key.gpg }`;
  const { box, results } = await expectAsAnsibleOnMachines(tasks, {
    before,
    ignored: /\.gnupg/,
    varying: ['start', 'end', 'delta', 'ansible_facts', 'cache_updated'],
  });
  expect(results.install.stdout).toContain('Setting up app');
  expect(box.sh('cat /srv/old-conf /opt/least /opt/rest; ls /var/local/old-conf 2>&1 || true')).toMatch(
    /^(2.0\n){3}ls: /,
  );
});

test.skipIf(!isRoot)('an installed package that apt has marked as automatic is marked as manual', async () => {
  const before = `${OFFERS}\napt-mark auto pinned rest`;
  const tasks = '[{ apt: { name: least } }, { apt: { name: [least, rest] } }, { apt: { name: [least, spare] } }]';
  const { box, results } = await withSccOnMachine(tasks, { before });
  expect(results.map(({ changed }) => changed)).toEqual([false, false, true]);
  expect(box.sh('apt-mark showauto least pinned rest')).toBe('pinned\n');
});

onMachines("dnf's packages and repositories end as Ansible's do", async () => {
  const before = String.raw`${OFFERS}
    printf '# lost\n[other]\nname=o\nbaseurl=file:///var/local/offered\nenabled = 0\n' >/etc/yum.repos.d/shared.repo
    gpg --homedir "$(mktemp -d)" -q --keyring /usr/share/keyrings/debian-archive-bookworm-automatic.gpg -a --export >/srv/key`;
  const tasks = `
    - yum_repository: { name: own, file: shared, description: Own, baseurl: ['file:///a', 'file:///b'], enabled: no, exclude: [a, b] }
    - yum_repository: { name: own, file: shared, description: Own, baseurl: ['file:///a', 'file:///b'], enabled: no, exclude: [a, b] }
    - dnf: { name: 'app,glob-*' }
    - dnf: { name: pinned-1.0-1 }
    - yum: { name: [lib, spare], use_backend: dnf }
    - yum: { name: spare, state: removed, use_backend: dnf }
    - dnf: { name: least >= 2 }
    - dnf: { name: [spare, old-conf], state: latest, update_only: yes }
    - dnf: { name: /var/local/loose/loose-1.0-1.noarch.rpm, disable_gpg_check: yes }
    - dnf: { name: spare, disablerepo: offered }
    - dnf: { name: 'glob-*', state: absent }
    - dnf: { name: '*', state: latest }
    - rpm_key: { key: /srv/key, fingerprint: AB }
    - rpm_key: { key: /srv/key }
    - rpm_key: { key: '0x350947f8', state: absent }
    - rpm_key: { key: b7c5d7d6350947f8 }
    - rpm_key: { key: /srv/key, fingerprint: b8b8 0B5B 623E AB6A D877  5C45 B7C5 D7D6 3509 47F8 }
    - rpm_key: { key: /srv/key }`;
  const { box } = await expectAsAnsibleOnMachines(tasks, {
    system: 'openrc',
    before,
    ignored: /rpmdb|\.gnupg/,
    varying: ['rc'],
  });
  expect(box.sh('ls /opt | xargs')).toBe('app least lib loose old-conf pinned rest\n');
});

test.skipIf(!isRoot)('removing one version of an rpm takes no other with it, and `latest` takes `nobest`', async () => {
  const before = `
    offer core 1.0 && offer core 2.0 && offer single 1.0 && publish
    rpm --install --force $offered/*.rpm`;
  const tasks = `
    - dnf: { name: core-1.0-1, state: absent }
    - dnf: { name: single-1.0-1, state: absent }
    - dnf: { name: core, state: latest, nobest: yes }`;
  const { box, results } = await withSccOnMachine(tasks, { system: 'openrc', before });
  expect(results[0].msg).toContain('cannot remove core-1.0-1 and keep core 2.0-1.noarch');
  expect(results[2]).toMatchObject({ failed: false, changed: false });
  expect(box.sh('rpm --query --all | sort | xargs')).toBe('core-1.0-1.noarch core-2.0-1.noarch\n');
});

onMachines("pip's packages end as Ansible's do", { timeout: 900_000 }, async () => {
  const before = `
    apt-get -qq install -y --no-install-recommends python3-pip python3-venv >/dev/null 2>&1
    offer_wheels shop_kit-1.0 shop_kit-2.0 spare-1.0 quiet-1.0
    echo spare >/srv/wanted.txt`;
  const tasks = `
    - pip: { name: shop-kit, version: '1.0' }
    - pip: { name: 'shop-kit<3,>=1,spare[a,b]', executable: /usr/bin/pip3 }
    - pip: { name: [Shop_Kit] }
    - pip: { name: shop_kit, state: latest, umask: '0027' }
    - pip: { name: shop_kit, state: latest }
    - pip: { name: quiet, extra_args: -q --no-deps }
    - pip: { name: quiet, state: forcereinstall }
    - pip: { name: [nothing, spare], state: absent }
    - pip: { name: nothing, state: absent }
    - pip: { name: nothing }
    - pip: { name: [a, b], version: '1' }
    - pip: { name: [] }
    - pip: { requirements: wanted.txt, chdir: /srv }
    - pip: { requirements: /srv/wanted.txt, state: forcereinstall }
    - pip: { name: spare, chdir: /var/local, virtualenv: app, virtualenv_command: python3 -m venv }`;
  const { box } = await expectAsAnsibleOnMachines(tasks, { before, hasPython: true });
  expect(box.sh('/var/local/app/bin/pip freeze; pip3 freeze | xargs')).toBe(
    'spare==1.0\nquiet==1.0 shop_kit==2.0 spare==1.0\n',
  );
});

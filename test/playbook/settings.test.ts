import { expect, test } from 'vitest';
import { until } from '../support/lab/wait.ts';
import { isRoot } from '../support/lab.ts';
import { machine } from '../support/machine.ts';
import { project } from '../support/project.ts';
import { expectAsAnsibleOnMachines } from './machines.ts';
import { hasAnsible } from './support.ts';

const onMachines = test.skipIf(!isRoot || !hasAnsible);

onMachines("alternatives, locales, holds and Apache's modules end as Ansible's do", async () => {
  const before = `
    apt-get -qq install -y --no-install-recommends locales apache2 >/dev/null 2>&1
    touch /opt/a /opt/b /opt/c /opt/manual`;
  const tasks = `
    - alternatives: { name: x, path: /opt/a }
    - alternatives: { name: x, path: /opt/nothing, link: /opt/x }
    - alternatives: { name: x, path: /opt/a, link: /opt/x, state: present }
    - alternatives: { name: x, path: /opt/a, link: /opt/x }
    - alternatives: { name: x, path: /opt/b, priority: 70, state: present }
    - alternatives: { name: x, path: /opt/b, link: /opt/y, state: present, subcommands: [] }
    - alternatives: { name: x, path: /opt/c, subcommands: [{ name: m, link: /opt/m, path: /opt/manual }] }
    - alternatives: { name: x, path: /opt/c, slaves: [{ name: m, link: /opt/m, path: /opt/manual }] }
    - alternatives: { name: x, path: /opt/c, priority: 90, state: auto }
    - alternatives: { name: x, path: /opt/b, state: absent }
    - alternatives: { name: x, path: /opt/b, state: absent }
    - alternatives: { name: z, path: /opt/a, link: /opt/z, priority: -5 }
    - locale_gen: { name: de_DE }
    - locale_gen: { name: de_DE }
    - locale_gen: { name: de_DE, state: absent }
    - locale_gen: { name: en_US.UTF-8 }
    - locale_gen: { name: en_US.UTF-8 }
    - locale_gen: { name: xx_XX }
    - dpkg_selections: { name: cron, selection: hold }
    - dpkg_selections: { name: cron, selection: hold }
    - dpkg_selections: { name: nothing, selection: hold }
    - apache2_module: { name: proxy_http }
    - apache2_module: { name: proxy }
    - apache2_module: { name: proxy, state: absent }
    - apache2_module: { name: nothing }
    - apache2_module: { name: cgi }
    - apache2_module: { name: autoindex, state: absent }
    - apache2_module: { name: autoindex, state: absent, force: yes }
    - apache2_module: { name: dump_io }
    - apache2_module: { name: dump_io, identifier: dumpio_module }
    - apache2_module: { name: mpm_event, state: absent, ignore_configcheck: yes }
    - apache2_module: { name: headers }
    - apache2_module: { name: mpm_prefork, ignore_configcheck: yes }
    - wait_for_connection:
    - shell: (update-alternatives --query x; update-alternatives --query z; locale -a; apt-mark showhold) >/srv/chosen`;
  const { box } = await expectAsAnsibleOnMachines(tasks, { before, varying: ['start', 'end', 'delta', 'elapsed'] });
  expect(box.sh('cat /srv/chosen')).toMatch(/Value: \/opt\/c\n.*en_US.utf8\n.*cron\n$/s);
});

onMachines("pairs of keys and passwords end as Ansible's do", async () => {
  const before = String.raw`
    apt-get -qq install -y --no-install-recommends python3-passlib openssl >/dev/null 2>&1
    mkdir /srv/keys && cd /srv/keys
    for name in small renamed bare broken open gone; do ssh-keygen -q -t ecdsa -N '' -C old -f $name; done
    chown admin small* && chmod 640 small* && rm bare.pub && echo junk >broken && chmod 644 open
    printf '# c\nplain:x\nsha:{SHA}EfatjsUqKYSrqv18O1FlA3hcIHI=\nsix:%s\ngone:x\n' "$(openssl passwd -6 -salt abc x)" >/srv/users`;
  const tasks = `
    - openssh_keypair: { path: /srv/keys/new, size: 1024, owner: admin }
    - openssh_keypair: { path: /srv/keys/new, size: 1024, mode: '0400' }
    - openssh_keypair: { path: /srv/keys/new, size: 1024 }
    - openssh_keypair: { path: /srv/keys/small, type: ecdsa, size: 384, regenerate: never }
    - openssh_keypair: { path: /srv/keys/small, type: ecdsa, size: 384, regenerate: fail }
    - openssh_keypair: { path: /srv/keys/small, type: ecdsa, size: 384, comment: grown }
    - openssh_keypair: { path: /srv/keys/renamed, type: ecdsa, comment: a b }
    - openssh_keypair: { path: /srv/keys/renamed, type: ecdsa, comment: a b }
    - openssh_keypair: { path: /srv/keys/bare, type: ecdsa }
    - openssh_keypair: { path: /srv/keys/bare, type: ed25519, size: 9, force: yes }
    - openssh_keypair: { path: /srv/keys/open, type: ecdsa }
    - openssh_keypair: { path: /srv/keys/broken, type: ecdsa }
    - openssh_keypair: { path: /srv/keys/broken, type: ecdsa, regenerate: full_idempotence }
    - openssh_keypair: { path: /srv/keys/gone, state: absent }
    - openssh_keypair: { path: /srv/keys/gone, state: absent }
    - openssh_keypair: { path: /srv/nowhere/key }
    - shell: cd /srv/keys; for key in new small renamed bare broken; do ssh-keygen -l -f $key; cat $key.pub; done | sed -E 's/(SHA256:|AAAA)[^ ]*//' >/srv/pairs
    - htpasswd: { path: /srv/users, name: plain, password: x }
    - htpasswd: { path: /srv/users, name: sha, password: x, mode: '0640' }
    - htpasswd: { path: /srv/users, name: six, password: x }
    - htpasswd: { path: /srv/users, name: six, password: other word, crypt_scheme: ldap_sha1 }
    - htpasswd: { path: /srv/users, name: gone, state: absent }
    - htpasswd: { path: /srv/users, name: nobody }
    - htpasswd: { path: /srv/site/salted, name: ann, password: a é, create: no }
    - htpasswd: { path: /srv/site/salted, name: ann, password: a é, owner: admin }
    - htpasswd: { path: /srv/site/salted, name: ann, password: a é }
    - htpasswd: { path: /srv/site/salted, name: bo, password: bo's word, crypt_scheme: sha256_crypt }`;
  const { box } = await expectAsAnsibleOnMachines(tasks, {
    before,
    hasPython: true,
    // Keys and salts are random.
    ignored: /(keys\/.*|salted) holds/,
    varying: ['fingerprint', 'public_key', 'start', 'end', 'delta'],
  });
  const verify = `import passlib.apache as a; f = a.HtpasswdFile('/srv/site/salted'); print(f.check_password('ann', 'a é'), f.check_password('bo', \\"bo's word\\"))`;
  expect(box.sh(`python3 -c "${verify}"`)).toBe('True True\n');
});

onMachines("the kernel's modules end as Ansible's do", async () => {
  const before = String.raw`
    mkdir -p /etc/modprobe.d /etc/modules-load.d
    printf ' c # why\nd\n' >/etc/modules-load.d/own.conf
    printf 'options c p=1\noptions c q=1 r=2\noptions c s=t\n' >/etc/modprobe.d/own.conf
    pretend_modules loaded_one`;
  const tasks = `
    - modprobe: { name: a-b, params: x=1 y=2, persistent: present }
    - modprobe: { name: a-b, params: y=2 x=1, persistent: present }
    - modprobe: { name: c, params: p=1, persistent: present }
    - modprobe: { name: c, state: absent, persistent: absent }
    - modprobe: { name: built-in }
    - modprobe: { name: loaded-one }
    - modprobe: { name: missing }`;
  const { box } = await expectAsAnsibleOnMachines(tasks, { system: 'openrc', before });
  expect(box.sh('cat /proc/modules')).toBe('a_b <x=1><y=2>\nloaded_one \n');
});

test.skipIf(!isRoot)('`wait_for_connection` waits for a host that is down, and fails if it stays so', async () => {
  const box = await machine();
  box.sh('systemctl stop ssh');
  const site = project({
    'site.yml': `
- hosts: all
  gather_facts: false
  tasks:
    - { wait_for_connection: { timeout: 1 }, register: first, ignore_errors: true }
    - { file: { path: '{{ mark }}', state: touch }, delegate_to: localhost }
    - wait_for_connection: { timeout: 60 }
    - copy: { dest: /tmp/first, content: '{{ first.msg }}' }
`,
    'hosts.ini': `a ansible_host=127.0.0.1 ansible_user=admin ansible_ssh_private_key_file=${box.images}/key\n`,
  });
  const args = [...box.args, '-i', site.path('hosts.ini'), '-e', `mark=${site.path('mark')}`];
  const run = site.spawn(box.reaching([...(await site.command('node')), ...args]));
  await until(() => site.exists('mark') || run.child.exitCode !== null);
  box.sh('systemctl start ssh');
  const { code, stderr } = await run.done;
  expect(code, stderr).toBe(0);
  expect(box.sh('cat /tmp/first')).toContain('timed out waiting for the host');
});

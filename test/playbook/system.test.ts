import { expect, test } from 'vitest';
import { isRoot } from '../support/lab.ts';
import { expectAsAnsibleOnMachines, withSccOnMachine } from './machines.ts';
import { expectAsAnsible, hasAnsible, playbook } from './support.ts';

const onMachines = test.skipIf(!isRoot || !hasAnsible);

onMachines("accounts, their keys and their jobs end as Ansible's do", async () => {
  const before = String.raw`
    useradd -m old && useradd -m -G adm,sudo keyed && groupadd namesake
    mkdir /home/keyed/.ssh
    printf '# note\n\nrubbish\nno-pty  ssh-rsa   AAAAa   x  y\nssh-rsa AAAAb one\nssh-rsa AAAAb two\nssh-rsa AAAAc' >/home/keyed/.ssh/authorized_keys
    printf '3 3 * * * plain\n\n' | crontab -u keyed -
    printf 'A=1\n#Ansible: x\n1 1 * * * root old\n\n' >/etc/cron.d/shared
    printf '#Ansible: x\n1 1 * * * root old\n' >/etc/cron.d/single`;
  const tasks = String.raw`
    - group: { name: shop, system: yes }
    - group: { name: twin, gid: 4, non_unique: yes }
    - user: { name: ann, groups: 'adm,sudo', password: $6$a$b, comment: Ann, expires: 1900000000, password_expire_max: 30 }
    - user: { name: ann, groups: [27], password: $6$a$b, password_lock: yes, comment: '', home: /srv/ann, move_home: yes }
    - user: { name: ann, groups: shop, append: yes, password: $6$c$d, update_password: on_create }
    - user: { name: namesake, system: yes, shell: /usr/sbin/nologin, home: /srv/deep/home, password: '' }
    - user: { name: bob, group: adm, groups: adm, umask: '077', generate_ssh_key: yes, ssh_key_type: ed25519 }
    - user: { name: bob, groups: '', password_lock: no }
    - user: { name: cy, group: nobody-has-this }
    - user: { name: old, state: absent, remove: yes }
    - authorized_key: { user: keyed, key: ssh-rsa AAAAc }
    - authorized_key: { user: keyed, key: "ssh-rsa AAAAa new\nssh-ed25519 AAAAd", key_options: 'from="a,b",command="c d"' }
    - authorized_key: { user: ann, key: ssh-rsa AAAAa x, comment: renamed, exclusive: yes }
    - authorized_key: { user: keyed, key: ssh-ed25519 AAAAd other, state: absent }
    - getent: { database: passwd, key: ann }
    - getent: { database: group, key: nobody-has-this, fail_key: no }
    - cron: { name: a, job: date +%F, minute: 5 }
    - cron: { name: b, job: ls, special_time: daily, disabled: yes }
    - cron: { name: P, env: yes, job: a b }
    - cron: { name: named now, job: plain, minute: 3, hour: 3, user: keyed }
    - cron: { name: B, env: yes, job: b, insertafter: A, cron_file: shared, user: root }
    - cron: { name: x, job: new, cron_file: shared, user: root }
    - cron: { name: x, state: absent, cron_file: single }
    - cron: { name: x, state: absent, user: old }
    - { name: crontabs, shell: crontab -l >/srv/root.tab; crontab -l -u keyed >/srv/keyed.tab }`;
  const { box } = await expectAsAnsibleOnMachines(tasks, {
    before,
    // A new key is random, and cron notes the time in its own files.
    ignored: /(id_ed25519.*|crontabs.*) holds/,
    varying: ['ssh_public_key', 'ssh_fingerprint', 'start', 'end', 'delta'],
  });
  expect(box.sh('cat /srv/root.tab')).toBe('P="a b"\n#Ansible: a\n5 * * * * date +%F\n#Ansible: b\n#@daily ls\n');
});

onMachines("services and the system's settings end as Ansible's do", async () => {
  const before = String.raw`
    printf '[Service]\nExecStart=sleep 1d\nExecReload=true\n[Install]\nWantedBy=multi-user.target\n' >/etc/systemd/system/shop.service
    printf '# c\n\n  net.ipv4.ip_forward = 0 \nnet.ipv4.ip_default_ttl = 64\nnet.ipv4.ip_forward=1\n' >/etc/own.conf
    printf '/dev/a  /mnt/x   ext4  defaults\n/dev/s none swap sw 0 0\n/dev/c /mnt/z ext4 ro 0 0' >>/etc/fstab
    cd /etc/systemd/system && cp shop.service brief.service && cp shop.service brought.service
    sed 's/WantedBy.*/Also=brought.service/' shop.service >bringer.service
    systemctl --quiet enable --runtime brief && systemctl --quiet enable brought
    mkdir -p /usr/share/zoneinfo/Europe /mnt/z && echo TZif >/usr/share/zoneinfo/Europe/Paris
    echo 'hello 42' >/srv/log
    echo 'shop shop/port string 80' | debconf-set-selections`;
  const tasks = String.raw`
    - { name: start, service: { name: shop, state: started, enabled: yes } }
    - service: { name: shop, state: started, enabled: yes }
    - systemd: { name: shop, state: reloaded, daemon_reload: yes }
    - systemd: { daemon_reload: yes }
    - systemd: { name: cron, state: stopped, enabled: no, masked: yes }
    - systemd: { name: cron, enabled: no, masked: yes }
    - systemd: { name: systemd-journald, enabled: no }
    - systemd: { name: brief, enabled: yes }
    - systemd: { name: brief, enabled: no }
    - systemd: { name: bringer, enabled: no }
    - service: { name: nothing, state: stopped }
    - service_facts:
    - sysctl: { name: net.ipv4.ip_default_ttl, value: 64, sysctl_file: /etc/own.conf }
    - sysctl: { name: net.ipv4.ip_nonlocal_bind, value: yes, sysctl_file: /etc/own.conf }
    - sysctl: { name: net.core.somaxconn, value: 777, sysctl_set: yes, reload: no, sysctl_file: /etc/sysctl.d/new.conf }
    - sysctl: { name: net.no_such, value: 1, ignoreerrors: yes }
    - mount: { path: /mnt/a/b, src: tmpfs, fstype: tmpfs, state: mounted, opts: size=1m }
    - mount: { path: /mnt/a/b, src: tmpfs, fstype: tmpfs, state: mounted, opts: size=2m, passno: 2 }
    - mount: { path: /mnt/a/b, src: tmpfs, fstype: tmpfs, state: mounted, opts: size=2m, passno: 2 }
    - mount: { path: /mnt/a/b, state: remounted, opts: ro }
    - mount: { path: /mnt/c d, src: /srv, fstype: none, state: present, opts: bind, boot: no }
    - mount: { path: none, src: /dev/t, fstype: swap, opts: sw, state: present }
    - mount: { path: /mnt/z, state: absent }
    - timezone: { name: Europe/Paris }
    - hostname: { name: web }
    - debconf: { name: shop, question: shop/port, vtype: string, value: 443 }
    - debconf: { name: shop, question: shop/tls, vtype: boolean, value: true }
    - debconf: { name: shop }
    - wait_for: { port: 22, search_regex: OpenSSH }
    - wait_for: { path: /srv/log, search_regex: '(?P<word>h\w+) (\d+)' }
    - wait_for: { path: /srv/never, timeout: 1 }`;
  const { results } = await expectAsAnsibleOnMachines(tasks, {
    before,
    // These end by themselves.
    ignored: /^service systemd-(timedated|hostnamed)/,
    varying: ['elapsed'],
  });
  expect(results.start).toMatchObject({ changed: true, status: { ActiveState: 'inactive', Id: 'shop.service' } });
});

onMachines("OpenRC's services end as Ansible's do", async () => {
  const before = String.raw`
    for name in shop idle; do
      printf '#!/sbin/openrc-run\nextra_started_commands=reload\n' >/etc/init.d/$name
      for verb in start stop reload; do echo "$verb() { echo $verb $name >>/srv/log; }"; done >>/etc/init.d/$name
      chmod +x /etc/init.d/$name
    done`;
  const tasks = `
    - service: { name: shop, state: started, enabled: yes }
    - service: { name: shop, state: started, enabled: yes }
    - service: { name: shop, state: reloaded }
    - service: { name: shop, state: restarted, sleep: 1 }
    - service: { name: idle, state: stopped, enabled: no }
    - service: { name: idle, enabled: yes, runlevel: boot }
    - service: { name: idle, state: reloaded }
    - service: { name: shop, state: stopped, enabled: no }
    - service: { name: nothing, state: started }
    - { name: list, service_facts: }`;
  const { box, results } = await expectAsAnsibleOnMachines(tasks, {
    system: 'openrc',
    before,
    varying: ['ansible_facts'],
  });
  expect(results.list.ansible_facts.services).toMatchObject({ idle: { state: 'started' }, shop: { state: 'stopped' } });
  expect(box.sh('xargs </srv/log')).toBe('start shop reload shop stop shop start shop start idle stop shop\n');
});

test.skipIf(!isRoot)('root neither reads nor writes through a link that the owner of the keys swaps in', async () => {
  const before = `
    useradd -m owner && mkdir -m 755 /srv/others && echo 'ssh-rsa AAAAprivate' >/srv/others/authorized_keys
    cat >/srv/swap <<'END'
cd /home/owner && mkdir real && ln -s /srv/others link
while :; do for each in real link; do mv -T $each .ssh || mv -T .ssh made-$((count += 1)); sleep 0.01; mv -T .ssh $each; done; done
END
    setsid su owner -c 'sh /srv/swap' </dev/null >/dev/null 2>&1 &`;
  const tasks = `- { authorized_key: { user: owner, key: "ssh-rsa AAAA{{ item }}" }, with_sequence: count=60 }`;
  const { box, results } = await withSccOnMachine(tasks, { before });
  expect(results[0].results.map(({ msg }) => msg).join()).toContain('link');
  expect(box.sh('cd /srv/others; stat -c %a:%U . *; cat *')).toBe('755:root\n644:root\nssh-rsa AAAAprivate\n');
  expect(box.sh('grep -rs AAAAprivate /home/owner || true')).toBe('');
});

test("a check shows no share's password, and does not ask the kernel for a name that holds a value", async () => {
  const site = playbook({
    'site.yml': `
- hosts: all
  gather_facts: false
  tasks:
    - mount: { path: /mnt/a, src: //a/b, fstype: cifs, opts: 'password=sesame,ro', state: present, fstab: '{{ out }}/fstab' }
    - sysctl: { name: no.such=1, value: 1, sysctl_file: '{{ out }}/sysctl' }
`,
  });
  const { stdout, stderr } = await site.withScc(['--check', '--diff', '-v']);
  expect(stdout + stderr).toContain('password=***,ro');
  expect(stdout + stderr).not.toContain('sesame');
  expect(stderr).toContain("`name` must be one parameter's");
});

test.skipIf(!hasAnsible)("clones end as Ansible's do", async () => {
  const site = String.raw`
- hosts: all
  gather_facts: false
  vars: { far: '{{ playbook_dir }}/far', near: '{{ playbook_dir }}/near' }
  tasks:
    - shell: |
        export GIT_AUTHOR_DATE=2030-01-01T00:00:00Z GIT_COMMITTER_DATE=2030-01-01T00:00:00Z
        git init -q -b main far && cd far && git config user.name a && git config user.email a@example.com
        echo 1 >v && git add v && git commit -qm one && git tag v1 && git branch dev && echo 2 >v && git commit -qam two
        git clone -q file://{{ far }} {{ near }}/behind && git -C {{ near }}/behind reset -q --hard v1
        git clone -q file://{{ far }} {{ near }}/edited && echo mine >{{ near }}/edited/v
      args: { chdir: '{{ playbook_dir }}' }
    - git:
        repo: '{{ far }}'
        dest: '{{ near }}/{{ item.dest }}'
        version: '{{ item.version | default(omit) }}'
        depth: '{{ item.depth | default(omit) }}'
        update: '{{ item.updates | default(omit) }}'
        force: '{{ item.force | default(omit) }}'
      loop:
        - { dest: new }
        - { dest: new, version: dev }
        - { dest: new }
        - { dest: tag, version: v1, depth: 1 }
        - { dest: behind, updates: no }
        - { dest: behind }
        - { dest: edited }
        - { dest: edited, force: yes }
      register: cloned
      ignore_errors: true
    - copy:
        dest: '{{ out }}/results'
        content: "{% for each in cloned.results %}{{ each.failed }} {{ each.changed }} {{ each.before }} {{ each.after | default }}\n{% endfor %}"
    - shell: for each in {{ near }}/*; do cd $each; git status -sb; git for-each-ref; grep -v url .git/config; done >{{ out }}/clones
`;
  const { left } = await expectAsAnsible({ 'site.yml': site });
  expect(left.clones.text.match(/^## .*/gm)).toEqual([
    '## main...origin/main',
    '## main...origin/main',
    '## dev...origin/dev',
    '## HEAD (no branch)',
  ]);
});

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isRoot, lab } from '../support/lab.ts';
import { machine } from '../support/machine.ts';
import { project } from '../support/project.ts';
import { inTerminal } from '../support/terminal.ts';
import { hasAnsible } from './support.ts';

const WHO = `
- hosts: all
  gather_facts: false
  tasks:
    - { command: id -un, become: false, register: login }
    - { command: id -un, register: acting }
    - debug: { msg: "{{ inventory_hostname }} {{ login.stdout }} {{ acting.stdout }}" }
`;

/** A playbook for the lab's server. `hosts` has each host's own variables. */
async function siteOnLab(hosts = { a: '' }, files = {}) {
  const server = await lab();
  const site = project({ 'site.yml': WHO, ...files });
  const rows = Object.entries(hosts).map(([name, own]) => `${name} ansible_host=127.0.0.1 ${own}\n`);
  site.write('../hosts.ini', `${rows.join('')}[all:vars]\nansible_port=${server.port}\n`);
  const command = [...(await site.command('node')), ...server.args, '-i', site.path('../hosts.ini')];
  const run = (args, env) => site.spawn([...command, ...args], { env }).done;
  return { server, site, command, run };
}

const said = ({ stdout }) => (stdout.match(/\w+ scct_\w+ \w+$/gm) ?? []).sort();

describe.skipIf(!isRoot)('against sshd, and a sudo that wants a password', () => {
  test('the flags choose the user, the key and whom to become, and passwords come from the environment', async () => {
    const { server, site, run } = await siteOnLab();
    const { deploy, plain } = server.users;
    const withKey = ['-u', deploy, '--private-key', relative(site.dir, server.key)];
    const sudo = { SCC_SUDO_PASSWORD: server.password };
    const runs = await Promise.all([
      run(withKey),
      run([...withKey, '-b', '-K', '-v'], sudo),
      run(['-u', deploy, '-kKbv', '--become-user', plain], { ...sudo, SCC_PASSWORD: server.password }),
    ]);
    expect(runs.map(said), runs.map(({ stderr }) => stderr).join()).toEqual(
      [deploy, 'root', plain].map((acting) => [`a ${deploy} ${acting}`]),
    );
    expect(JSON.stringify(runs)).not.toContain(server.password);
  });

  test('a password that is wrong or missing is named as the cause', async () => {
    const { server, run } = await siteOnLab();
    const withKey = (user) => ['-u', user, '--private-key', server.key, '-b'];
    const { deploy, plain } = server.users;
    const runs = await Promise.all([
      run(['-u', deploy, '-k'], { SCC_PASSWORD: 'not-the-one' }),
      run(['-u', deploy]),
      run(['-u', deploy, '--private-key', 'nowhere']),
      run(withKey(deploy)),
      run([...withKey(deploy), '-K'], { SCC_SUDO_PASSWORD: 'not-the-one' }),
      run([...withKey(plain), '-K'], { SCC_SUDO_PASSWORD: server.password }),
    ]);
    const told = runs.map(
      ({ code, stderr }) => `${code} ${/^error: (.*)\n.*\n {2}help: (.*)/m.exec(stderr)?.slice(1).join(' | ')}`,
    );
    expect(told).toEqual(
      [
        /^3 cannot log in to a .* tried a password.* \| check -u or `ansible_user`/,
        /^3 cannot log in to a .* no key or password to try.* \| .* --private-key, or a password with -k$/,
        /^3 cannot read the key .*nowhere.* \| check --private-key/,
        /^1 sudo on a asks for a password, and none was given \| give it with -K/,
        /^1 sudo on a refused the password \| give it with -K/,
        /^1 sudo on a refused to run a shell as root: .* \| sudoers must let this user run a shell/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test('at a terminal, -k and -K each ask once for all hosts, and show nothing of the answer', async () => {
    const { server, site, command } = await siteOnLab({ a: '', b: '' });
    const terminal = inTerminal([...command, '-u', server.users.deploy, '-b', '-k', '-K'], { cwd: site.dir });
    await terminal.answer('SSH password:', `${server.password}\r`);
    await terminal.answer('sudo password:', `${server.password}\r`);
    const { code, shown } = await terminal.done;
    expect(code, shown).toBe(0);
    for (const host of ['a', 'b']) expect(shown).toContain(`${host} ${server.users.deploy} root`);
    expect(shown).not.toContain(server.password);
  });

  test('at a terminal, an empty answer to -K means the password of -k', async () => {
    const { server, site, command } = await siteOnLab();
    const terminal = inTerminal([...command, '-u', server.users.deploy, '-b', '-k', '-K'], { cwd: site.dir });
    await terminal.answer('SSH password:', `${server.password}\r`);
    await terminal.answer('sudo password', '\r');
    const { code, shown } = await terminal.done;
    expect([code, shown]).toEqual([0, expect.stringContaining(`a ${server.users.deploy} root`)]);
  });

  test.skipIf(!hasAnsible)("an inventory's passwords, in the clear or in a Vault, beat the flags", async () => {
    const { users, password, key } = await lab();
    const quoted = JSON.stringify(password);
    const { site, run } = await siteOnLab({
      clear: `ansible_user=${users.deploy} ansible_password=${quoted} ansible_become_password=${quoted}`,
      old: `ansible_ssh_user=${users.deploy} ansible_ssh_pass=${quoted} ansible_sudo_pass=${quoted}`,
      sealed: `ansible_user=${users.deploy} ansible_become_user=${users.plain}`,
      keyed: `ansible_user=${users.nopass} ansible_ssh_private_key_file=${key}`,
    });
    site.write('../pass', 'open sesame\n');
    site.write('../host_vars/sealed/plain.yml', 'ansible_password: "{{ word }}"\nansible_become_pass: "{{ word }}"\n');
    site.write('../host_vars/sealed/vault.yml', `word: ${quoted}\n`);
    const open = ['--vault-password-file', site.path('../pass')];
    execFileSync('ansible-vault', ['encrypt', ...open, site.path('../host_vars/sealed/vault.yml')], {
      stdio: 'ignore',
    });
    const wrong = { SCC_PASSWORD: 'not-the-one', SCC_SUDO_PASSWORD: 'not-the-one' };
    const ended = await run([...open, '-u', 'nobody', '-bkKv', '--report', 'run.json', '--log-file', 'run.log'], wrong);
    expect(said(ended), ended.stderr).toEqual([
      `clear ${users.deploy} root`,
      `keyed ${users.nopass} root`,
      `old ${users.deploy} root`,
      `sealed ${users.deploy} ${users.plain}`,
    ]);
    expect(ended.stderr + site.read('run.json') + site.read('run.log')).not.toContain(password);
  });

  test('an unprivileged user gets files, scripts and archives from another, and owns what it makes', async () => {
    const { users, password, key } = await lab();
    const files = {
      'site.yml': `
        - hosts: all
          become: true
          become_user: ${users.plain}
          environment: { WORD: given }
          tasks:
            - file: { path: "{{ out }}/own", state: directory, mode: "0700" }
            - copy: { src: tree, dest: "{{ out }}/own" }
            - template: { src: who.j2, dest: "{{ out }}/own/who", validate: test -s %s, backup: true }
            - lineinfile: { path: "{{ out }}/own/who", line: edited }
            - unarchive: { src: tree.tar, dest: "{{ out }}/own" }
            - script: { cmd: say.sh, chdir: "{{ out }}/own" }
            - fetch: { src: "{{ out }}/own/who", dest: "{{ out }}/fetched", flat: true }
            - { command: id -un, become_user: root, register: inner }
            - assert: { that: inner.stdout == 'root' }
            - { slurp: { src: /etc/shadow }, register: forbidden, failed_when: "'content' in forbidden" }`,
      'files/tree/leaf': 'leaf',
      'files/tree.tar': execFileSync('tar', ['-cf', '-', '-C', import.meta.dirname, 'trace.ts']),
      'files/say.sh': '#!/bin/sh\necho "$(id -un) $WORD" >said\n',
      'templates/who.j2': '{{ ansible_user_id }} {{ ansible_env.HOME | basename }}\n',
    };
    const { site, run } = await siteOnLab({ a: `ansible_user=${users.deploy}` }, files);
    const ended = await run(['--private-key', key, '-K', '-e', `out=${site.scratch}`], { SCC_SUDO_PASSWORD: password });
    expect(ended.code, ended.stderr).toBe(0);
    const read = (name) => readFileSync(join(site.scratch, name), 'utf8');
    expect([read('own/said'), read('fetched')]).toEqual([
      `${users.plain} given\n`,
      `${users.plain} ${users.plain}\nedited\n`,
    ]);
    const owned = execFileSync('find', ['own', '-printf', '%p %u\n'], { cwd: site.scratch, encoding: 'utf8' });
    expect(owned.trim().split('\n').sort()).toEqual(
      ['', '/said', '/trace.ts', '/tree', '/tree/leaf', '/who'].map((path) => `own${path} ${users.plain}`),
    );
  });
});

test.skipIf(!isRoot)(
  'an executable lists and undoes over SSH what it has done as three users and two logins',
  async () => {
    const box = await machine();
    box.sh(`useradd -m shop; useradd -m other; cp -r /home/admin/.ssh /home/other; chown -R other: /home/other
    echo old >/etc/shop.conf`);
    const site = project({
      'site.yml': `
      - hosts: all
        roles: [shop]
      - hosts: all
        gather_facts: false
        remote_user: other
        tasks: [copy: { content: other, dest: ~/note }]`,
      'roles/shop/tasks/main.yml': `
      - copy: { content: login, dest: ~/note }
      - { template: { src: shop.j2, dest: /etc/shop.conf }, become: true }
      - { package: { name: tree }, become: true }
      - { service: { name: cron, state: stopped, enabled: false }, become: true }
      - { file: { path: ~/data, state: directory }, become: true, become_user: shop }`,
      'roles/shop/templates/shop.j2': '{{ ansible_distribution | lower }} {{ "x" | hash("md5") | length }}\n',
    });
    const login = ['-i', '127.0.0.1,', '-u', 'admin', '--private-key', join(box.images, 'key'), ...box.args];
    const command = box.reaching([...(await site.command('exe', ['--history'])), ...login]);
    const run = async (...args) => {
      const ended = await site.spawn([...command, ...args], { cwd: site.away }).done;
      expect(ended.code, ended.stderr).toBe(0);
      return ended.stdout;
    };
    const state = () => box.state().filter((line) => !/\.local|\/var\/lib\/scc/.test(line));
    const before = state();
    await run();
    expect(box.sh('cat /etc/shop.conf /home/*/note; stat -c " %U" /home/shop/data')).toBe(
      'debian 32\nloginother shop\n',
    );
    const history = await run('--history');
    await run('--undo');
    expect(state()).toEqual(before);
    for (const path of ['/home/admin/note', '/etc/shop.conf', 'tree', '/home/shop/data', '/home/other/note'])
      expect(history).toContain(path);
  },
);

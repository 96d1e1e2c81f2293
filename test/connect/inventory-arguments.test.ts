// Ansible's ssh arguments reach what they would reach under Ansible.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lab, makeKey } from '../support/lab.ts';
import { lines, project, TARGETS } from '../support/project.ts';

const WHERE = 'set -- $SSH_CONNECTION; echo $(id -un) $3 ${{ host.address }} $SSH_GREETING';

test.each(TARGETS)('%s passes on what has no field of its own', async (target) => {
  const server = await lab();
  const { plain, deploy } = server.users;
  const place = project({
    's.yaml': JSON.stringify({ inventory: 'hosts.yaml', steps: [{ hosts: 'all', max_parallel: 1, remote: WHERE }] }),
  });
  const gateKey = makeKey(place.path('gate-key'));
  const gate = await server.sshd({ config: [`AuthorizedKeysFile ${gateKey}.pub`] });
  const own = await server.sshd({ config: ['AcceptEnv SSH_GREETING'] });
  place.write('known', [own, gate].map(({ knownHosts }) => readFileSync(knownHosts, 'utf8')).join(''));
  place.write(
    'ssh.cfg',
    `Host box\n HostName 127.0.0.3\nHost gate\n HostName 127.0.0.1\n Port ${gate.port}\n IdentityFile ${gateKey}\n`,
  );
  const through = `ssh -i ${gateKey} -p ${gate.port} -qW %h:%p ${plain}@127.0.0.1`;
  const hosts = {
    file: { ansible_host: 'box', ansible_ssh_common_args: '-F ssh.cfg' },
    renamed: { ansible_ssh_extra_args: '-o "HostName 127.0.0.3" -oHostName=127.0.0.1' },
    token: { ansible_host: '3', ansible_ssh_common_args: '-4o HostName=127.0.0.%h' },
    early: { ansible_ssh_args: `-l ${deploy}` },
    late: { ansible_ssh_common_args: `-l ${deploy} -o SetEnv=SSH_GREETING=hello` },
    key: { ansible_ssh_private_key_file: gateKey, ansible_ssh_common_args: `-i ${server.key}` },
    jump: { ansible_ssh_common_args: '-F ssh.cfg -J gate -o ProxyCommand=false' },
    command: { ansible_ssh_common_args: `-o ProxyCommand="${through}"` },
  };
  const vars = {
    ansible_host: '127.0.0.2',
    ansible_port: own.port,
    ansible_user: plain,
    ansible_ssh_private_key_file: server.key,
  };
  place.write('hosts.yaml', JSON.stringify({ all: { vars, hosts } }));
  const run = await place.run(target, ['--known-hosts', 'known']);
  expect(lines(run), run.stderr).toEqual([
    `[file] ${plain} 127.0.0.3 box`,
    `[renamed] ${plain} 127.0.0.3 127.0.0.2`,
    `[token] ${plain} 127.0.0.3 3`,
    `[early] ${deploy} 127.0.0.2 127.0.0.2`,
    `[late] ${plain} 127.0.0.2 127.0.0.2 hello`,
    ...['key', 'jump', 'command'].map((name) => `[${name}] ${plain} 127.0.0.2 127.0.0.2`),
  ]);
  expect(gate.log().match(/Accepted publickey/g)).toHaveLength(2);
});

test.each(['interpret', 'sh'])("%s never gives a host's password to the gate of its ProxyCommand", async (target) => {
  const server = await lab();
  const gate = await server.sshd({ config: ['PasswordAuthentication yes'] });
  const option = `ProxyCommand=ssh -p ${gate.port} -o PubkeyAuthentication=no -W %h:%p ${server.users.plain}@127.0.0.1`;
  const place = project({
    's.yaml': 'parent: lab.yaml\nsteps: [{ remote: "true" }]',
    'lab.yaml': server.parent({ password: '{env:LAB_PASSWORD}' }, { ssh_options: option }),
  });
  expect((await place.run(target, gate.args, { env: server.env })).code).toBe(3);
  expect(gate.log()).toContain(server.users.plain);
  expect(gate.log()).not.toMatch(/(?:Accepted|Failed) password/);
});

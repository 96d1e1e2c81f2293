// bench/playbook on throw-away machines, as a bundle and with Ansible.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { machine } from '../../test/support/machine.ts';

const PLAYBOOK = fileURLToPath(new URL('../playbook/site.yml', import.meta.url));

/** What both tools must count for each host. */
const ON_FRESH = { ok: 26, changed: 18 };
const ON_SETTLED = { ok: 24, changed: 0 };

/** Gives the two tools, as functions that run the playbook on a machine, check its recap, and give the time. */
async function toolsFor(bench, hostCount) {
  const folder = mkdtempSync(join(bench.dir, 'row-'));
  const bundle = join(folder, 'site.cjs');
  await bench.run([...bench.scc, 'build', PLAYBOOK, '-o', bundle]);
  mkdirSync(join(folder, 'masters'));

  const play = async (box, argv, counts, env) => {
    writeFileSync(join(folder, 'hosts.ini'), inventoryOf(box, hostCount));
    const words = box.reaching([...argv, '-i', 'hosts.ini', '--forks', `${hostCount}`]);
    const { ms, stdout, stderr } = await bench.run(words, { cwd: folder, env: { ...bench.env, ...env } });
    assert.deepEqual(countsIn(stdout + stderr), Array(hostCount).fill(counts));
    return ms;
  };
  // Each run pays for its own login, as the bundle's does.
  const closeMasters = 'for socket in masters/*; do ssh -F /dev/null -S "$socket" -O exit any; done; :';
  return {
    scc: (box, counts) => play(box, [process.execPath, bundle, ...box.args], counts),
    ansible: (box, counts) =>
      play(box, ['ansible-playbook', PLAYBOOK], counts, ansibleSettings(box, folder)).finally(() =>
        bench.run(['sh', '-c', closeMasters], { cwd: folder }),
      ),
  };
}

/** All the hosts are the one machine, each on an address of its own. */
function inventoryOf(box, hostCount) {
  const login = `ansible_user=admin ansible_ssh_private_key_file=${join(box.images, 'key')}`;
  return Array.from({ length: hostCount }, (_, at) => `h${at} ansible_host=127.0.0.${at + 1} ${login}\n`).join('');
}

const ansibleSettings = (box, folder) => ({
  LC_ALL: 'C.UTF-8',
  ANSIBLE_PIPELINING: '1',
  ANSIBLE_PYTHON_INTERPRETER: '/usr/bin/python3',
  ANSIBLE_TIMEOUT: '120',
  ANSIBLE_GATHER_TIMEOUT: '120',
  // Its usual place is in the login's home, which would then differ from that on scc's machine.
  ANSIBLE_REMOTE_TMP: '/tmp/ansible-$USER',
  ANSIBLE_SSH_CONTROL_PATH_DIR: join(folder, 'masters'),
  ANSIBLE_SSH_ARGS: `-F /dev/null -o ControlMaster=auto -o ControlPersist=60s -o UserKnownHostsFile=${join(box.images, 'known_hosts')}`,
});

const countsIn = (output) =>
  [...output.matchAll(/\bok=(\d+) +changed=(\d+)/g)].map(([, ok, changed]) => ({ ok: +ok, changed: +changed }));

async function bootMachine(atEnd) {
  const box = await machine('systemd', atEnd);
  box.lendPython();
  // sshd would turn away some of many logins at once.
  box.sh('echo MaxStartups 200 >/etc/ssh/sshd_config.d/many.conf; systemctl restart ssh');
  return box;
}

const withNothingToChange = (hostCount) => async (bench, atEnd) => {
  const box = await bootMachine(atEnd);
  await (await toolsFor(bench, 1)).scc(box, ON_FRESH);
  const { scc, ansible } = await toolsFor(bench, hostCount);
  return { scc: () => scc(box, ON_SETTLED), baseline: () => ansible(box, ON_SETTLED) };
};

async function onFreshMachines(bench, atEnd) {
  const { scc, ansible } = await toolsFor(bench, 1);
  let firstState;
  const deployWith = (tool) => async () => {
    const box = await bootMachine(atEnd);
    const ms = await tool(box, ON_FRESH);
    assert.equal(box.sh('curl -fsS http://127.0.0.1:8080/'), 'Welcome to shop.test\n');
    // scc keeps its notes of handlers there.
    const state = box.state().filter((line) => !line.includes('/home/admin/.local'));
    firstState ??= state;
    assert.deepEqual(state, firstState);
    return ms;
  };
  return { scc: deployWith(scc), baseline: deployWith(ansible) };
}

const row = { against: 'Ansible', unit: 'ms', needs: 'ansible-playbook' };

export default [
  { ...row, work: 'A playbook, nothing to change', bar: 1 / 10, aim: 1 / 20, rounds: 3, setUp: withNothingToChange(1) },
  {
    ...row,
    work: 'The playbook on 50 hosts',
    bar: 1 / 10,
    aim: 1 / 25,
    rounds: 1,
    isSlow: true,
    setUp: withNothingToChange(50),
  },
  { ...row, work: 'The playbook on a fresh machine', bar: 1 / 1.5, rounds: 3, isSlow: true, setUp: onFreshMachines },
];

// Runs the same tasks with Ansible on one throw-away machine and with scc on another, and compares the two.
import { join } from 'node:path';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { HELPERS } from '../operations/machine-cases.ts';
import { machine } from '../support/machine.ts';
import { project } from '../support/project.ts';

/** These are scc's own words, or differ from one run to the next. */
const UNCOMPARED = ['msg', 'stdout', 'stdout_lines', 'stderr', 'stderr_lines', 'cache_update_time', 'status', 'diff'];

/**
 * `tasks` is YAML. Each field that a task of scc's registers must be Ansible's, but for those `varying`, and both
 * machines must end alike, but for lines of their state that `ignored` matches. A check must first change nothing.
 * `before` is shell code for both, and may use the functions of HELPERS. `hasPython` says that
 * the machines need not borrow one. Gives scc's machine, and its results by task name.
 */
export async function expectAsAnsibleOnMachines(
  tasks,
  { system = 'systemd', before = ':', ignored, varying = [], hasPython = system !== 'systemd' } = {},
) {
  const list = parse(tasks, { version: '1.1' });
  const [theirBox, ourBox] = [await prepared(system, before), await prepared(system, before)];
  if (!hasPython) theirBox.lendPython();
  const state = (box) => box.state().filter((line) => !ignored?.test(line));
  const fresh = state(ourBox);
  const [theirs, ours] = await Promise.all([
    withAnsible(list, theirBox),
    withScc(list, ourBox, ['--check']).then(() => {
      expect(state(ourBox)).toEqual(fresh);
      return withScc(list, ourBox);
    }),
  ]);

  for (const [index, task] of list.entries()) {
    const names = Object.keys(ours[index]).filter((name) => ![...UNCOMPARED, ...varying].includes(name));
    const compared = (result) =>
      Object.fromEntries((ours[index].failed ? ['failed'] : names).map((name) => [name, result[name]]));
    const story = `${JSON.stringify(task)}\nAnsible: ${theirs[index].msg}\nscc: ${ours[index].msg}`;
    expect.soft(compared(ours[index]), story).toEqual(compared(theirs[index]));
  }
  expect(state(ourBox)).toEqual(state(theirBox));
  return { box: ourBox, results: Object.fromEntries(list.map(({ name }, index) => [name, ours[index]])) };
}

/** Gives the machine, and what each task has registered. */
export async function withSccOnMachine(tasks, { system = 'systemd', before = ':' } = {}) {
  const box = await prepared(system, before);
  return { box, results: await withScc(parse(tasks, { version: '1.1' }), box) };
}

async function prepared(system, before) {
  const box = await machine(system);
  // Only systemd starts sshd by itself.
  const sshd = system === 'systemd' ? '' : 'mkdir -p /run/sshd; /usr/sbin/sshd </dev/null >/dev/null 2>&1';
  box.sh(`${HELPERS}\n${sshd}\n${before}`);
  return box;
}

function siteFor(list, box) {
  const tasks = list.map((task, index) => ({ ...task, register: `result_${index}`, ignore_errors: true }));
  const all = `{{ [${list.map((_, index) => `result_${index}`).join(', ')}] | to_json }}`;
  const keep = { copy: { dest: '/run/results.json', content: all }, when: 'not ansible_check_mode' };
  return project({
    'site.yml': JSON.stringify([{ hosts: 'all', become: true, gather_facts: false, tasks: [...tasks, keep] }]),
    'hosts.ini': `a ansible_host=127.0.0.1 ansible_user=admin ansible_ssh_private_key_file=${join(box.images, 'key')}\n`,
  });
}

async function withScc(list, box, args = []) {
  const site = siteFor(list, box);
  const command = await site.command('node');
  const ended = await site.spawn(box.reaching([...command, ...box.args, '-i', site.path('hosts.ini'), ...args])).done;
  expect(ended.code, ended.stderr).toBe(0);
  return args.length === 0 && JSON.parse(box.sh('cat /run/results.json'));
}

async function withAnsible(list, box) {
  const site = siteFor(list, box);
  const env = {
    ANSIBLE_PIPELINING: '1',
    ANSIBLE_PYTHON_INTERPRETER: '/usr/bin/python3',
    ANSIBLE_REMOTE_TMP: '/tmp/ansible-$USER',
    ANSIBLE_SSH_CONTROL_PATH_DIR: site.home,
    ANSIBLE_SSH_ARGS: `-o ControlMaster=auto -o ControlPersist=5s -o UserKnownHostsFile=${join(box.images, 'known_hosts')}`,
    ...(process.env.ANSIBLE_COLLECTIONS_PATH && { ANSIBLE_COLLECTIONS_PATH: process.env.ANSIBLE_COLLECTIONS_PATH }),
  };
  const ended = await site.spawn(box.reaching(['ansible-playbook', 'site.yml', '-i', 'hosts.ini']), { env }).done;
  expect(ended.code, ended.stdout + ended.stderr).toBe(0);
  return JSON.parse(box.sh('cat /run/results.json'));
}

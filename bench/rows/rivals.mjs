import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND, rawSshAtOnce } from '../harness/root-steps.mjs';

/** Each takes an ssh_config that names the hosts, and gives a function that runs the steps and counts those done as root. */
const RIVALS = [
  { name: 'Ansible', program: 'ansible-playbook', prepare: ansible },
  { name: 'Fabric', program: 'fab', prepare: fabric },
];

function ansible(bench, folder, hosts, steps) {
  const task = { command: COMMAND, register: 'said', failed_when: 'said.stdout != "0"' };
  const play = { hosts: 'all', become: true, gather_facts: false, tasks: Array(steps).fill(task) };
  writeFileSync(join(folder, 'play.json'), JSON.stringify([play]));
  const settings = [
    ...['[defaults]', `forks = ${hosts.length}`, 'interpreter_python = /usr/bin/python3', 'timeout = 120'],
    ...['[ssh_connection]', 'pipelining = True', `control_path_dir = ${folder}/masters`],
    'ssh_args = -F ssh_config -o ControlMaster=auto -o ControlPersist=60s',
  ];
  writeFileSync(join(folder, 'ansible.cfg'), settings.join('\n'));
  const closeMasters = 'for socket in masters/*; do ssh -F ssh_config -S "$socket" -O exit any; done';
  return async () => {
    const env = { ...bench.env, LC_ALL: 'C.UTF-8' };
    const argv = ['ansible-playbook', '-i', `${hosts},`, 'play.json'];
    const running = bench.run(argv, { cwd: folder, env });
    const { ms, stdout } = await running.finally(() => bench.run(['sh', '-c', `${closeMasters}; :`], { cwd: folder }));
    return { ms, done: stdout.match(/^changed: /gm).length };
  };
}

function fabric(bench, folder, hosts, steps) {
  const fabfile = `from fabric import ThreadingGroup, task
@task
def steps(c):
    group = ThreadingGroup(*${JSON.stringify(hosts)}, config=c.config, connect_kwargs={"banner_timeout": 120})
    for _ in range(${steps}):
        # Its results are keyed by address, which hosts here share, so each prints its own.
        group.run("sudo ${COMMAND}", in_stream=False)
`;
  writeFileSync(join(folder, 'fabfile.py'), fabfile);
  return async () => {
    const { ms, stdout } = await bench.run(['fab', '-S', 'ssh_config', 'steps'], { cwd: folder });
    return { ms, done: stdout.match(/^0$/gm).length };
  };
}

const row = ({ name, program, prepare }, work, hostCount, steps) => ({
  work: `${work}, ${name}`,
  against: hostCount > 1 ? `${hostCount} ssh calls at once` : 'ssh host sudo sh < script',
  unit: 'ms',
  rounds: 1,
  isSlow: true,
  needs: program,
  async setUp(bench) {
    const server = await bench.server();
    const folder = mkdtempSync(join(bench.dir, 'row-'));
    const hosts = Array.from({ length: hostCount }, (_, index) => `h${index}`);
    const names = hosts.flatMap((host, index) => [`Host ${host}`, `HostName ${server.host(index).host}`]);
    writeFileSync(join(folder, 'ssh_config'), [...names, 'Host *', ...server.sshSettings, ''].join('\n'));
    mkdirSync(join(folder, 'masters'));
    const run = prepare(bench, folder, hosts, steps);
    return {
      async scc() {
        const { ms, done } = await run();
        assert.equal(done, hostCount * steps);
        return ms;
      },
      baseline: () => rawSshAtOnce(bench, server, hostCount, steps),
    };
  },
});

export default RIVALS.flatMap((rival) => [
  row(rival, '100 sudo steps', 1, 100),
  row(rival, '50 hosts × 10 sudo steps', 50, 10),
]);

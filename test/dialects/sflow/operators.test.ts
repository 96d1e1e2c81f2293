import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lab } from '../../support/lab.ts';
import { runDialect } from '../support.ts';
import { braced, printed, runWorkflow } from './support.ts';

/** Runs a workflow with a stand-in for a program, which keeps its arguments and runs the last one with bash. */
async function launching(program, text, args = [], way = 'node') {
  const env = {};
  const before = (files) => {
    files.write(`bin/${program}`, '#!/bin/bash\nprintf "%s\\n" "${@:1:$#-1}" > arguments\nexec bash -c "${!#}"\n');
    chmodSync(files.path(`bin/${program}`), 0o755);
    files.write('data/weights', '');
    env.PATH = `${files.path('bin')}:${process.env.PATH}`;
  };
  const run = await runDialect(way, { 's.yaml': braced(text) }, args, { before, env });
  const lines = printed(run);
  const words = run.scenario.read('arguments').trim().replaceAll('\n', ' ');
  return { lines, words: words.replaceAll(run.scenario.dir, '.').replace(/sflow_output\/[^/:]+/g, 'RUN') };
}

const AWKWARD = `a  'b c' "$(touch ran)" \`d\`\\;`;

test.each(['node', 'converted'])(
  "srun gets an operator's settings and a container's mounts, and values stay text (%s)",
  async (way) => {
    const file = String.raw`
variables: { TEXT: { value: x }, RANKS: { value: 2 } }
artifacts: [{ name: W, uri: "fs://data/weights" }, { name: IMAGE, uri: "fs://bin/base.sqsh" }]
operators:
  - name: box
    type: srun
    job_id: "7"
    container_image: << artifacts.IMAGE.path >>
    container_mounts: ["/a:/b"]
    mpi: pmix
    export: NONE
    extra_args: [--container-mounts=/c:/d, --gpu-bind=none]
workflow:
  tasks:
    - name: t
      operator: { name: box, ntasks: "<< RANKS >>", label: "<< RANKS == 'many' >>", extra_args: [-v] }
      script:
        - printf '<%s>' << TEXT >>; echo $((<< RANKS >> * 3))
        - echo "<< TEXT >>"; echo '<< TEXT >>'
        - "cat <<'END'\n$HOME << TEXT >>\nEND"`;
    const { lines, words } = await launching('srun', file, ['--var', `TEXT=${AWKWARD}`], way);
    expect(lines).toEqual(['<a><b c><$(touch ran)><`d`;>6', AWKWARD, AWKWARD, `$HOME ${AWKWARD}`]);
    const values = [1, 2, 3, 4, 5].map((number) => `SFLOW_VALUE_${number}`);
    const mounts = ['./data', '.', './sflow_output', './RUN', './RUN/t'].map((path) => `${path}:${path}:rw`);
    expect(words).toBe(
      `--jobid 7 --nodes 1 --nodelist localhost --job-name t --export ${values} --ntasks 2 --mpi pmix ` +
        '--container-image ./bin/base.sqsh --unbuffered --overlap --no-container-mount-home --container-writable ' +
        `--container-mounts /a:/b,${mounts},/c:/d --gpu-bind=none -v bash -c`,
    );
  },
);

const withOperator = (settings, line) => `
variables: { TEXT: { value: "it's" } }
operators: [{ name: o, ${settings} }]
workflow: { tasks: [{ name: t, operator: o, script: ['${line}'] }] }`;

test('docker is given the names of the environment', async () => {
  const file = withOperator('type: docker, image: base, mounts: ["/a:/b"], gpus: all', 'echo "<< TEXT >>"');
  const { lines, words } = await launching('docker', file);
  expect(lines).toEqual(["it's"]);
  expect(words).toMatch(/^run --rm --gpus all -v \/a:\/b (-e \w+ )*-e TEXT (-e \w+ )*base bash -lc$/);
});

test('ssh is given the environment on its standard input', async () => {
  const line = 'echo "<< TEXT >>" $SFLOW_REPLICA_INDEX $BASH_EXECUTION_STRING';
  const { lines, words } = await launching('ssh', withOperator('type: ssh, host: far, user: me, port: 2222', line));
  expect(words).toBe('-p 2222 -T -- me@far');
  const [, checks, script] = /^it's 0 eval "\$\(cat\)"; (.*); (echo .*)/.exec(lines.at(-1));
  expect(checks).not.toContain("it's");
  expect(script).toBe('echo "${SFLOW_VALUE_1}" $SFLOW_REPLICA_INDEX $BASH_EXECUTION_STRING');
});

/** A task on the run's own sshd, which says where its value and its variable lead. */
async function overSsh(flag) {
  const { port, key, users, knownHosts } = await lab();
  const extra = JSON.stringify(['-F', '/dev/null', '-o', `UserKnownHostsFile=${knownHosts}`, flag]);
  const settings = `type: ssh, host: 127.0.0.1, port: ${port}, user: ${users.plain}, identity_file: ${key}, extra_args: ${extra}`;
  return runWorkflow(withOperator(settings, 'echo "/srv/<< TEXT >> /srv/$TEXT"'));
}

test('a script over ssh gets its values though a terminal is asked for', async () => {
  expect(printed(await overSsh('-tt'))).toEqual(["/srv/it's /srv/it's"]);
});

test('a script over ssh does not run without its values', async () => {
  const { code, stdout, stderr } = await overSsh('-n');
  expect([code, stdout, stderr]).toEqual([1, '', expect.stringContaining('ssh did not pass on its standard input')]);
});

test('a script that srun starts without its environment does not run', async () => {
  const file = withOperator('type: srun, job_id: "7", extra_args: [--export=NONE]', 'echo "/srv/<< TEXT >>"');
  const env = {};
  const before = (files) => {
    files.write('bin/srun', '#!/bin/bash\nexec env -i bash -c "${!#}"\n');
    chmodSync(files.path('bin/srun'), 0o755);
    env.PATH = `${files.path('bin')}:${process.env.PATH}`;
  };
  const { code, stdout, stderr } = await runWorkflow(file, [], { before, env });
  expect([code, stdout, stderr]).toEqual([1, '', expect.stringContaining('did not arrive in its environment')]);
});

test("a secret in a Python script is not among Python's arguments, nor left in its environment", async () => {
  const { stdout, stderr } = await runWorkflow(
    `
variables: { API_TOKEN: { value: none } }
operators: [{ name: o, type: python, python_exec: python3 }]
workflow:
  tasks:
    - name: t
      operator: o
      script:
        - import os, sys
        - token = "<< API_TOKEN >>"
        - print(len(token), token in str(sys.orig_argv), [name for name in os.environ if token in os.environ[name]])`,
    ['--set', 'API_TOKEN=hunter2-hunter2'],
  );
  expect(stdout, stderr).toBe("15 False ['API_TOKEN']\n");
});

test('Python is given no value that could be code', async () => {
  const file = withOperator('type: python, python_exec: python3', 'print("<< TEXT >>".upper())');
  const run = await runWorkflow(file, ['--set', 'TEXT=v1.2']);
  expect(printed(run)).toEqual(['V1.2']);
  expect(await run.again([])).toMatchObject({ code: 1, stderr: expect.stringContaining('read it from os.environ') });
});

import { expect, test } from 'vitest';
import { lines, project, RUNTIMES, TARGETS } from '../support/project.ts';

const RESERVED = 'RANDOM SRANDOM LINENO SECONDS BASHPID EPOCHSECONDS HISTCMD FUNCNAME DIRSTACK BASH_COMMAND UID'.split(
  ' ',
);

test.each(RUNTIMES)('names that shells use themselves arrive with their values: %s', async (target) => {
  const run = await project({
    's.yaml': `
      env_files: [e.env]
      steps:
        - local: [printenv, ${RESERVED}]
        - local: printenv ${RESERVED.join(' ')}
        - local: printenv ${RESERVED.join(' ')} | cat; env | grep -c _scc || true
        - local: { command: 'printenv RANDOM && echo "$RANDOM"', shell: dash }
    `,
    'e.env': RESERVED.map((name) => `${name}="my '${name}"`).join('\n'),
  }).run(target);
  const values = RESERVED.map((name) => `my '${name}`);
  expect(lines(run)).toEqual([...values, ...values, ...values, '0', "my 'RANDOM", "my 'RANDOM"]);
});

test.each(RUNTIMES)('names that a shell sets as it starts arrive with their values: %s', async (target) => {
  const groups = ['PWD OLDPWD PS1 PS2 PS4 OPTERR BASH BASH_VERSION', 'IFS SHLVL'].map((names) => names.split(' '));
  const ways = (names) => [
    ['printenv', ...names],
    `printenv ${names.join(' ')}`,
    `printenv ${names.join(' ')} | cat`,
    ...['bash', 'dash'].map((shell) => ({ command: `printenv ${names.join(' ')} | cat`, shell })),
  ];
  const envOf = (names) => Object.fromEntries(names.map((name) => [name, `my ${name}`]));
  const steps = groups.flatMap((names) => ways(names).map((local) => ({ local, env: envOf(names) })));
  const run = await project({ 's.json': JSON.stringify({ steps }) }).run(target);
  expect(lines(run), run.stderr).toEqual(steps.flatMap(({ env }) => Object.values(env)));
});

test.each(RUNTIMES)('a command fails if bash cannot pass a name on: %s', async (target) => {
  const run = await project({
    's.yaml': 'env: { PPID: mine }\nsteps: [{ local: [printenv, PPID] }, { local: "printenv PPID | cat" }]',
  }).run(target);
  expect(run).toMatchObject({ code: 1, stdout: 'mine\n', stderr: expect.stringContaining('reserves PPID') });
});

test.each(RUNTIMES)('backticks quote a whole value, and a no-break space is a space: %s', async (target) => {
  const run = await project({
    's.yaml': 'env_files: [e.env]\nsteps: [{ local: [printenv, A, B, C, D, E] }]',
    'e.env': 'A=`it\'s "${x}" # no`  # note\nB=`one\ntwo`\nC=`id`-x\n\u00a0D\u00a0=\u00a0d\u00a0\nE=``',
  }).run(target);
  expect(lines(run)).toEqual(['it\'s "${x}" # no', 'one', 'two', '`id`-x', 'd', '']);
});

test.each(RUNTIMES)('a no-break space that spoils a variable file is named: %s', async (target) => {
  const files = project({
    's.yaml': 'variables: { required: { a: {} } }\nsteps: [{ print: "{a}" }]',
    'v.yaml': 'a:\u00a0x\n',
    'v.toml': 'a\u00a0= "x"\n',
    'v.json': '{"a":\u00a0"x"}\n',
  });
  const command = await files.command(target);
  for (const name of ['v.yaml', 'v.toml', ...(target === 'sh' ? ['v.json'] : [])])
    expect(await files.spawn([...command, '--var-file', name]).done).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('no-break space'),
    });
});

test.each(TARGETS)('an env file may be a pipe: %s', async (target) => {
  const files = project({ 's.yaml': 'steps: [{ local: [printenv, A] }]' });
  const command = await files.command(target);
  const piped = (words) => files.spawn(['bash', '-c', `"$@" ${words}`, 'bash', ...command]).done;
  expect((await piped('--env-file <(echo A=1)')).stdout).toBe('1\n');
  expect((await piped('--env-file=/dev/stdin < <(echo A=2)')).stdout).toBe('2\n');
  expect((await piped("--dotenv <(echo 'B=x#y') --dotenv <(echo 'A=${B}')")).stdout).toBe('x#y\n');
  // Where Node has taken the pipe first, what it cannot parse as scc does is refused.
  const { stdout, stderr } = await piped("--env-file <(echo 'A=${HOME}')");
  expect(stdout || stderr).toMatch(/\/home\n$|write --dotenv/);
});

import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lines, project } from '../support/project.ts';
import { busyBoxPath } from './busybox.ts';

const TWO_PROGRAMS = [{ local: 'cat' }, { local: 'cat' }];

test('a series of simple commands, which dash starts, behaves as any other steps do', async () => {
  const steps = [
    ...TWO_PROGRAMS,
    { local: 'basename {text}' },
    { local: 'printenv A B', env: { A: '{text}', B: '' } },
    { local: 'printenv A', allow_failure: true },
    { local: './no-first-line' },
    { local: 'ls /proc/self/fd/7 /proc/self/fd/8', allow_failure: true },
    { local: 'no-such-program', allow_failure: true },
    { local: 'true\nnot-there', allow_failure: true },
    { local: 'echo -e {text}' },
    { local: 'echo "${BASH_VERSION:+bash}" ${!__scc_*}' },
    ...TWO_PROGRAMS,
    { local: 'printenv A', env: { A: 'two\nlines' } },
    { local: 'printenv GROUPS', env: { GROUPS: 'a,b' } },
    { name: 'listed', local: ['setsid', 'false'], allow_failure: true },
    { name: 'plain', local: 'env setsid false', allow_failure: true },
    { print: '${{ steps.listed.status }} ${{ steps.plain.status }}' },
    ...TWO_PROGRAMS,
    { name: 'slow', local: 'sleep 60', timeout: '50ms', allow_failure: true },
    ...TWO_PROGRAMS,
    { local: "sh -c 'echo last; exit 3'" },
  ];
  const p = project({
    's.yaml': JSON.stringify({ variables: { required: { text: {} } }, steps }),
    'no-first-line': 'echo "${BASH_VERSION:+by bash}"',
  });
  await p.spawn(['chmod', '+x', 'no-first-line']).done;
  const run = await p.run('sh', ['--var', "text=it's $A\\t*"]);
  expect([run.code, ...lines(run)], run.stderr).toEqual([
    1,
    ...["it's $A\\t*", "it's $A\\t*", '', 'by bash', "it's $A\t*", 'bash', 'two', 'lines'],
    ...['a,b', 'failed failed', 'last'],
  ]);
  expect(run.stderr).toMatch(
    /no-such-program: command not found.*line 2: not-there.*slow .*timed out.*exited with code 3/s,
  );
  expect(run.stderr).not.toContain('could not confirm');
});

test('a host whose output could not be passed on is refused, and not waited for', async () => {
  const bin = busyBoxPath(project().scratch);
  rmSync(`${bin}/awk`);
  const server = { host: 'box', transport: ['env', `PATH=${bin}`] };
  const run = await project({ 's.yaml': JSON.stringify({ server, steps: [{ remote: 'echo a' }] }) }).run('sh');
  expect(run.stderr).toContain('awk is not installed');
  expect(run.code).not.toBe(0);
});

test('any bytes reach a command, in short text and in long', async () => {
  const odd = 'printf "a\\342\\001\\201 \\303\\n\\303\\251\\n z"';
  const steps = ['', 'x'.repeat(3000)].flatMap((padding) => [
    { local: `${odd}; printf "${padding}."`, capture: 'text' },
    { local: `test {text} = "$(${odd})${padding}." && test "$A" = {text} && echo same`, env: { A: '{text}' } },
  ]);
  const run = await project({ 's.yaml': JSON.stringify({ steps }) }).run('sh', ['-q'], { env: { LANG: 'C.UTF-8' } });
  expect([run.code, run.stdout.match(/same/g)?.length], run.stderr).toEqual([0, 2]);
});

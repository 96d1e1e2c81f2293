import { expect, test } from 'vitest';
import { resumable } from '../resume/support.ts';

const server = (name, scope = 'list') =>
  `{ name: ${name}, local: 'echo ${name} >> log; echo id=$$; sleep 300', ready: { output: id=, scope: ${scope} }, extract: { ${name}_id: 'id=(\\d+)' } }`;

const SCENARIO = `
  steps:
    - steps:
        - ${server('over')}
    - steps:
        - ${server('lasting', 'run')}
        - local: echo migrate >> log
    - parallel:
        - ${server('beside')}
        - { needs: beside, local: echo seed >> log }
    - { name: tests, local: 'kill -0 {lasting_id} {beside_id} && test {over_id} -gt 0 && test -e go && echo tests >> log' }
`;

test.for([{}, { from: 'tests' }])(
  'a resumed run starts again only the commands whose steps are not done: %o',
  async (options) => {
    const scenario = resumable(SCENARIO);
    expect((await scenario.first()).status).toBe('failed');
    expect(scenario.log()).toEqual(['over', 'lasting', 'migrate', 'beside', 'seed']);
    expect((await scenario.resume(options)).status).toBe('failed');
    scenario.mend();
    const { status, said } = await scenario.resume(options);
    expect(status, said).toBe('ok');
    expect(scenario.log().slice(5)).toEqual(['lasting', 'beside', 'lasting', 'beside', 'tests']);
  },
);

test('a command that cannot be started again fails the resumed run, under --from too', async () => {
  const scenario = resumable(`
    steps:
      - { local: 'test ! -e go && echo up && sleep 300', ready: { output: up } }
      - { name: tests, local: test -e go }
  `);
  await scenario.first();
  scenario.mend();
  const { exitCode, errors } = await scenario.resume({ from: 'tests' });
  expect([exitCode, errors[0].step.id]).toEqual([1, '1']);
});

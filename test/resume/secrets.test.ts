import { expect, test } from 'vitest';
import { resumable } from './support.ts';

const TOKEN = 'hunter-two';
const FORMS = /hunter|HUNTER|owt-retnuh|uhagre/;

test('neither a secret nor what is made from it is stored, and a secret input is needed again', async () => {
  const scenario = resumable(`
    variables:
      required:
        token: { secret: true, default: unused-default }
        loud: { default: "{uppercase:token}" }
    env: { KEY: "{token}" }
    steps:
      - set: { backwards: "\${{ token.split('').reverse().join('') }}" }
      - { local: "echo {token} | tr a-z n-za-m", capture: one }
      - { name: by-env, local: "echo $KEY | tr a-z A-Z", capture: two }
      - { local: "echo $API_TOKEN | tr a-z A-Z", capture: three }
      - { local: "echo {backwards} >&2; false", allow_failure: true }
      - { env: { A: "{one}{two}{three}" }, when: "steps.by_env.stdout !== ''", local: echo used >> log }
      - { local: echo plain, capture: plain }
      - local: test -e go && echo {backwards} {loud} {plain} >> log
  `);
  await scenario.first({ vars: { token: TOKEN }, args: [TOKEN], env: { API_TOKEN: 'hunter-three' } });
  expect(scenario.stored()).toContain('plain');
  expect(scenario.stored()).not.toMatch(FORMS);
  scenario.mend();
  expect((await scenario.resume({ args: [TOKEN] })).said).toMatchInlineSnapshot(`
    "input token is secret, so it was not stored
    help: give it again, with SCC_VAR_TOKEN or --var-file"
  `);
  expect((await scenario.resume({ vars: { token: TOKEN }, args: [TOKEN] })).said).toBe('');
  expect(scenario.log()).toEqual(['used', 'owt-retnuh HUNTER-TWO plain']);
});

test('a secret capture is never run again unasked, and a secret prompt is asked again', async () => {
  const scenario = resumable(`
    steps:
      - prompt: { variable: pin, secret: true }
      - { name: login, local: "echo login >> log; echo hunter-$(( 1 + 1 ))", capture: { name: session, secret: true } }
      - set: { header: "Bearer {session}" }
      - { name: call, local: "test -e go && echo {header} {pin} >> log" }
  `);
  const ask = async () => TOKEN;
  await scenario.first({ ask });
  expect(scenario.stored()).not.toMatch(FORMS);
  scenario.mend();
  expect((await scenario.resume()).said).toMatchInlineSnapshot(`
    "step 4 ("call") needs pin from step 1 ("prompt pin"), but it is secret, or made from a secret, so it was not stored
    help: give it again, with SCC_VAR_PIN or --var-file
    step 4 ("call") needs session from step 2 ("login"), but it is secret, or made from a secret, so it was not stored
    help: add --from 2 to run that step and those after it"
  `);
  expect(scenario.log()).toEqual(['login']);
  expect((await scenario.resume({ from: 'login', ask })).said).toBe('');
  expect(scenario.log()).toEqual(['login', 'login', `Bearer hunter-2 ${TOKEN}`]);
});

test('a stored value is taken out again once it turns out to be a secret', async () => {
  const scenario = resumable(`
    sequences:
      use: { private: true, inputs: { key: { secret: true } }, steps: [{ local: "test -n {key} -a -e go" }] }
    steps:
      - { local: "echo hunter-$(( 1 + 1 ))", capture: found }
      - { sequence: use, with: { key: "{found}" } }
  `);
  expect((await scenario.first()).status).toBe('failed');
  expect(scenario.stored()).not.toMatch(FORMS);
  expect((await scenario.resume()).said).toContain('needs found from step 1');
});

test('a generated secret is not quietly made anew', async () => {
  const scenario = resumable(`
    variables: { required: { key: { secret: true, default: "k-{uuid}" } } }
    steps: [{ local: "echo {key} >> log" }, { local: test -e go }]
  `);
  await scenario.first();
  expect(scenario.stored()).not.toContain(scenario.log()[0].slice(2));
  expect((await scenario.resume()).said).toMatchInlineSnapshot(`
    "the default of key cannot be used: the earlier run generated a secret here, which was not stored
    help: give its value if it is an input, or run from the start, without --resume"
  `);
});

test('the digests of a program do not depend on its passwords', async () => {
  const digests = async (password) => {
    const scenario = resumable(`
      variables: { defined: { pw: ${password} } }
      credentials: { password: "{pw}" }
      server: { transport: local }
      steps: [{ name: one, local: "test -z {pw}" }]
    `);
    await scenario.first();
    return JSON.parse(scenario.stored().split('\n')[0]).program;
  };
  expect(await digests('hunter-two')).toEqual(await digests('other'));
});

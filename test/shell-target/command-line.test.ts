import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseEnvFile } from '../../src/runtime/env/env-file.ts';
import { parseVariableFile } from '../../src/runtime/inputs/variable-file.ts';
import { secretForms } from '../../src/values/secrets/forms.ts';
import { inTerminal } from '../support/terminal.ts';
import { reference, scripted } from './support.ts';

const INPUTS = `
  variables:
    required:
      name: { min: 2 }
      count: { type: integer, default: 1, max: 9 }
      live: { type: boolean, default: false }
      tags: { type: list, default: [], choices: [a, b c] }
      db: { type: object, optional: true, properties: { host: {}, port: { type: integer, optional: true } } }
  steps:
    - print: \${{ toJson([name, count, live, tags, db ?? ""]) }}
`;

const VARIABLE_FILES = {
  'a.json':
    '{"name": "\\u00e9\\ud83d\\ude00\\n\'", "count": 2, "count": 3, "live": true, "tags": ["b c"], "db": {"host": "h", "port": 5}}',
  'b.yaml':
    "---\nname: 1.10 # as written\nlive: yes\ntags:\n- a\n- 'b c'\ndb:\n  host: |\n    one\n      two\n\ncount: ~\n",
  'c.toml': '# notes\nname = \'C:\\x\'\ntags = [\n  "a", # first\n]\n\n[db]\nhost = "h\\t"\n',
  d: 'export name="a ${NOTHING:-b}"\ntags=a, b c\ndb={"host": "h"}\n',
  'f.yaml': Buffer.from('name: Zürich\r\r\ncount: 0x8\rlive: true\n', 'utf16le').swap16(),
  e: Buffer.from('\ufeffname: Zürich\r\ntags: [a, b c]\r\n', 'utf16le'),
};

test('variable files give what they give in Node, or are refused', async () => {
  const script = await scripted({ 's.yaml': INPUTS, ...VARIABLE_FILES, 'odd.yaml': 'live: true\nname: &x one\n' });
  for (const [file, content] of Object.entries(VARIABLE_FILES)) {
    const { stdout } = await reference(script.program, { inputs: parseVariableFile(Buffer.from(content), file, {}) });
    expect(await script.run(['-q', '--var-file', file]), file).toMatchObject({ code: 0, stdout, stderr: '' });
  }
  const { code, stderr } = await script.run(['--var-file', 'odd.yaml']);
  expect(code).toBe(2);
  expect(stderr).toMatch(/odd\.yaml:2: a shell bundle cannot read this YAML\n.*--target node/);
});

test('a variable file may have small slips that an inventory may not', async () => {
  const cases = [
    ['v.yaml', 'name: "ab"# note\ntags: [a,# note\n  b c]# note\n', ['ab', 1, false, ['a', 'b c'], '']],
    ['v.yaml', 'name: ,;\ntags:\n- \ta\n', [',;', 1, false, ['a'], '']],
    ['v.yaml', 'name: |\n  ab\n   \ncount: 2\n', ['ab\n \n', 2, false, [], '']],
    ['v.yaml', 'name: |\n  ab\n\t\ncount: 2\n', ['ab\n', 2, false, [], '']],
    ['v.toml', 'name = "a\\/\\ud83d\\ude00"\n', ['a/😀', 1, false, [], '']],
  ];
  const script = await scripted({
    's.yaml': INPUTS,
    ...Object.fromEntries(cases.map(([file, content], at) => [`${at}${file}`, content])),
  });
  for (const [at, [file, content, values]] of cases.entries()) {
    const { stdout, stderr } = await script.run(['-q', '--var-file', `${at}${file}`]);
    expect(stderr, content).toBe('');
    expect(JSON.parse(stdout), content).toEqual(values);
  }
});

test('all bad inputs are told together, in the words of the engine', async () => {
  const script = await scripted(INPUTS);
  const given = { nane: 'x', count: '12', live: 'maybe', tags: 'a,bc', db: '{"host": "h", "prot": 1}' };
  const inputs = Object.entries(given).map(([name, value]) => ({ name, value, origin: '--var' }));
  const { errors } = (await reference(script.program, { inputs })).events.at(-1);
  const { code, stdout } = await script.run([
    '--format=json',
    ...inputs.map(({ name, value }) => `-r${name}=${value}`),
  ]);
  expect(errors).toHaveLength(6);
  expect([code, JSON.parse(stdout).errors.map(({ message }) => message)]).toEqual([
    2,
    errors.map(({ message }) => message),
  ]);
});

test('options that it lacks or cannot read are refused', async () => {
  const script = await scripted(INPUTS);
  for (const [args, message] of [
    [['--resume'], 'keeps no journal'],
    [['--dry-rum'], 'did you mean --dry-run?'],
    [['--report', '--dry-run'], '--report needs a value'],
  ])
    expect(await script.run(args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  const { stdout } = await script.run(['--help']);
  expect(stdout).toMatch(/Usage: bundle\.sh .*count <integer>.*--verify/s);
  expect(stdout).not.toContain('--resume');
});

test('a terminal is asked for what is missing, until it fits, and a secret is not echoed', async () => {
  const script = await scripted(`
    variables: { required: { region: { choices: [eu, us] }, token: { secret: true } } }
    steps: [{ print: "{region} \${{ token.length }}" }]
  `);
  const terminal = inTerminal(['dash', script.bundle], { cwd: script.dir, env: { PATH: process.env.PATH } });
  await terminal.answer('region: ', 'mars\r');
  await terminal.answer('must be one of', '2\r');
  await terminal.answer('token: ', 'hunter22\r');
  const ending = JSON.stringify(await terminal.done);
  expect(ending).toContain('us 8');
  expect(ending).not.toContain('hunter22');
});

test('an env file is parsed as in Node, and never run', async () => {
  const text =
    "A=$(touch ran) `x` # note\nexport B='it'\\''s $A'\nC=\"l1\nl2\\t\\\"${B}\\${A}\"\nD=${UNSET:-${A}}#x\nE=\n";
  const script = await scripted({
    's.yaml': 'steps: [{ local: printf "<%s>" "$A" "$B" "$C" "$D" "$E" }]',
    'x.env': text,
  });
  const values = [...parseEnvFile(Buffer.from(text), 'x.env', () => undefined).values()];
  expect((await script.run(['--env-file', 'x.env'])).stdout).toBe(values.map((value) => `<${value}>`).join(''));
  expect(script.exists('ran')).toBe(false);
});

test('every form of a secret is masked on the screen, in the log and in reports', async () => {
  const secret = 'pä$s \'w"ord\nsecond line';
  const forms = secretForms(secret);
  const script = await scripted({
    's.yaml': `
      variables: { required: { token: { secret: true } } }
      steps:
        - local: cat forms
        - { name: last, local: "echo {token} >&2; exit 3" }
    `,
    forms: forms.map((form) => `<${form}>\n`).join(''),
  });
  const files = ['--log-file', 'log', '--report', 'r.json', '--report', 'r.xml'];
  const { code, stdout, stderr } = await script.run(files, { env: { SCC_VAR_TOKEN: secret } });
  expect({ code, stdout }).toEqual({ code: 1, stdout: '<***>\n'.repeat(forms.length) });
  expect([stderr, ...['log', 'r.json', 'r.xml'].map(script.read)].join()).not.toContain('second');
  expect(JSON.parse(script.read('r.json'))).toMatchObject({
    status: 'failed',
    errors: [{ message: 'the command exited with code 3' }],
    steps: [
      { status: 'ok', stdout },
      { name: 'last', exit_code: 3, stderr: '***\n', detail: "echo '***' >&2; exit 3" },
    ],
  });
  expect(script.read('r.xml')).toMatch(/tests="2" failures="1".*<failure message="the command exited with code 3">/s);
  expect(readFileSync(script.path('log'), 'utf8')).toMatch(/^\d{4}-\d\d-\d\dT[\d:.]{12}Z ✗ last/m);
});

test('a dry run has the events that it has in the engine', async () => {
  const script = await scripted(`
    hosts: { a: {}, b: {} }
    steps:
      - { name: look, local: ls, capture: { name: found, as: lines } }
      - set: { first: "\${{ found[0] }}", plain: it's }
      - { when: first === "x", print: "{first} {plain}", else: [{ print: other }] }
      - { for_each: found, local: [rm, "{item}"] }
      - { hosts: all, remote_sudo: 'echo {plain} "{first}" \${{ steps.look.exit_code }}' }
  `);
  const brief = (events) =>
    events.flatMap(({ type, step, detail, status }) => (step ? [[type, step.key, detail, status].join()] : []));
  const expected = await reference(script.program, { dryRun: true });
  const { code, stdout } = await script.run(['--dry-run', '--format', 'json']);
  const events = stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
  expect([code, brief(events)]).toEqual([0, brief(expected.events)]);
  expect(Math.abs(Date.parse(events[0].time) - Date.now())).toBeLessThan(600_000);
});

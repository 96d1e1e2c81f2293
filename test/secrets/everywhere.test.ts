import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RunLog } from '../../src/ui/model/run/run-log.ts';
import { Masker } from '../../src/values/secrets/masker.ts';
import { checkYaml, lines, project, runYaml, TARGETS } from '../support/project.ts';

const PARTS = `
  variables:
    required:
      users:
        items: { properties: { name: {}, pin: { type: integer, secret: true }, note: { optional: true } } }
      keys: { items: { secret: true }, default: "first-key,second-key" }
  sequences:
    login:
      inputs: { account: { properties: { id: {}, word: { secret: true } } } }
      steps: [{ print: "\${{ account.id }} \${{ account.word }}" }]
  steps:
    - print: \${{ toJson(users) }} \${{ keys[1] }}
    - prompt: { variable: mail, properties: { to: {}, code: { secret: true } } }
    - print: \${{ mail.to }} \${{ mail.code }}
    - { sequence: login, with: { account: { id: seven, word: "\${{ uppercase(mail.to) }}" } } }
`;

test.each(TARGETS)('the secret parts of an input are masked, and the rest is shown: %s', async (target) => {
  const files = project({ 's.yaml': PARTS, 'v.yaml': 'users: [{ name: ada, pin: 73914 }]\nkeys: [one-key, two-key]' });
  const run = await files.run(target, ['--var-file', 'v.yaml'], {
    env: { SCC_VAR_MAIL: '{"to":"bob","code":"open-up"}' },
  });
  expect(lines(run)).toEqual(['[{"name":"ada","pin":***}] ***', 'bob ***', 'seven ***']);
  const refused = await files.run(target, ['--var', 'users=[{"name":"a","pin":"not-a-pin"}]', '--var', 'keys=k']);
  expect(refused.stderr).toContain('users[0].pin must be a whole number');
  expect(refused.stderr).not.toContain('not-a-pin');
  expect((await files.run(target, ['--help'])).stdout).not.toContain('first-key');
});

test('`scc resolve` hides the secret parts of a default', async () => {
  const yaml =
    'variables:\n  required:\n    db:\n      properties: { user: {}, key: { secret: true } }\n      default: { user: shop, key: written-key }\nsteps: []';
  const { stdout } = await project({ 's.yaml': yaml }).scc(['resolve', 's.yaml']);
  expect(stdout).toContain('shop');
  expect(stdout).not.toContain('written-key');
});

const TRACED = `
  variables: { required: { pw: { secret: true } } }
  steps:
    - local: test -n {pw}
    - local: test -n {pw} && test $$ -gt 0
    - local: { command: "test -n {pw}", shell: bash -x }
    - local: set -x; test -n {pw}; [[ x != {pw} ]]; LC_ALL=C; test -n {pw}
    - local: env | grep -c '^__scc' || true
`;

test.each(TARGETS)('no way of tracing shows a secret: %s', async (target) => {
  const files = project({ 's.yaml': TRACED, 'trace.sh': 'set -x' });
  const command = await files.command(target);
  const bundle = command.at(-1);
  const ways = [
    [command, {}],
    [command, { SHELLOPTS: 'xtrace:verbose:allexport:errexit:nounset' }],
    [command, { BASH_ENV: files.path('trace.sh') }],
    ...(target === 'sh'
      ? [
          [['dash', '-xa', bundle], {}],
          [['bash', '-x', bundle], {}],
          [['bash', bundle], { SHELLOPTS: 'xtrace' }],
          [['busybox', 'sh', '-x', bundle], {}],
        ]
      : []),
  ];
  for (const [argv, env] of ways) {
    const run = await files.spawn(argv, { env: { ...env, SCC_VAR_PW: "zé'bra\tquagga" } }).done;
    expect(run).toMatchObject({ code: 0, stdout: '0\n', stderr: expect.stringContaining('+ test -n') });
    expect(run.stderr.replaceAll('\\', '')).not.toContain('quagga');
  }
});

test.each(TARGETS)('a secret with a colour code inside is masked: %s', async (target) => {
  const yaml =
    'variables: { required: { pw: { secret: true } } }\nsteps: [{ local: "echo a {pw} b | grep --color=always ze" }]';
  const run = await runYaml(target, yaml, [], { env: { SCC_VAR_PW: 'plazebra' } });
  expect(run.stdout).toBe('a *** b\n');
});

test.each(TARGETS)('so is one with a reset by tput, a title or a link inside: %s', async (target) => {
  const codes = [String.raw`\033(B\033[m`, String.raw`\033]0;title\007`, String.raw`\033]8;;file:x\033\\`];
  const steps = codes.map((code) => ({ local: `printf 'a pla${code}zebra b\\n'; : {pw}` }));
  const yaml = `variables: { required: { pw: { secret: true } } }\nsteps: ${JSON.stringify(steps)}`;
  const run = await runYaml(target, yaml, [], { env: { SCC_VAR_PW: 'plazebra' } });
  expect(run.stdout).toBe('a *** b\n'.repeat(3));
});

test("the page's log does not join a secret up again, however its bytes arrive", () => {
  const output = Buffer.from('\x1b[1mpla\x1b[01;31m\x1b[Kze\x1b]0;title\x07\x1b(Bbra\x1b[0m pla\x1b[0min\n');
  for (let size = 1; size <= output.length; size++) {
    const [masker, log] = [new Masker(), new RunLog()];
    masker.add('plazebra');
    const stream = masker.stream();
    const show = (data) => log.record({ type: 'output', step: { key: '1' }, stream: 'stdout', data }, 0);
    for (let at = 0; at < output.length; at += size) show(stream.write(output.subarray(at, at + size)));
    expect(log.lines.map(({ text }) => text)).toEqual(['*** plain']);
  }
});

test('what a script makes from a secret in its environment stays out of the journal', async () => {
  const files = project({
    's.yaml': `
      inventory: h.ini
      env_files: [secret.env]
      variables: { required: { pw: { secret: true } } }
      steps:
        - { local: { script: inherited.sh }, capture: a }
        - { local: { script: filed.sh }, name: filed, extract: { b: "(.+)" } }
        - { local: "echo {a} {b} | tr A-Z b-za", capture: c }
        - { local: "echo $SCC_VAR_PW | tr a-z A-Z", capture: d }
        - { hosts: h, local: "echo {db_password} | tr a-z A-Z", capture: e }
        - { local: { script: plain.sh }, capture: f }
        - local: exit 1
    `,
    'secret.env': 'DB_PASSWORD=zzzzzz-filed',
    'h.ini': 'h db_password=zzzzzz-listed',
    'inherited.sh': 'echo "$API_TOKEN" | tr a-z A-Z',
    'filed.sh': 'echo "$DB_PASSWORD" | tr a-z A-Z',
    'plain.sh': 'echo nothing-secret',
  });
  const run = await files.run('interpret', [], { env: { API_TOKEN: 'zzzzzz-inherited', SCC_VAR_PW: 'zzzzzz-given' } });
  expect(run.stderr).toContain('exited with code 1');
  const paths = readdirSync(files.home, { recursive: true }).map((name) => join(files.home, name));
  const journal = paths.flatMap((path) => (statSync(path).isFile() ? readFileSync(path, 'utf8') : [])).join('');
  expect(journal).toContain('nothing-secret');
  expect(journal).not.toMatch(/ZZZZZZ|aaaaaa-/);
});

test('a secret that is written with no mode is a warning', async () => {
  const { code, stderr } = await checkYaml(`
    variables:
      required:
        pw: { secret: true }
        users: { items: { properties: { name: {}, key: { secret: true } } } }
    steps:
      - write: { content: "{base64:pw}", destination: a }
      - write: { content: "{pw}", destination: b, mode: "0600" }
      - write: { content: "\${{ users[0].name }}", destination: c }
      - write: { content: "\${{ toJson(users) }}", destination: d }
      - write: { content: "{env:API_TOKEN}", destination: e }
  `);
  expect(code).toBe(0);
  await expect(stderr).toMatchFileSnapshot('no-mode.txt');
});

test.each(TARGETS)('{sql:x} quotes a literal, in which a secret is still masked: %s', async (target) => {
  const yaml = `
    variables: { required: { a: {}, none: { default: "" }, pw: { secret: true } } }
    steps:
      - { local: "printf '%s\\\\n' {sql:a} {sql:none} {sql:pw}" }
      - print: \${{ sql(a + "'.") }}
  `;
  const run = await runYaml(target, yaml, ['--var', "a=a'); drop table é; --\\"], { env: { SCC_VAR_PW: "o'clock" } });
  expect(lines(run)).toEqual(["'a''); drop table é; --\\'", "''", "'***'", "'a''); drop table é; --\\''.'"]);
});

test.each(TARGETS)("a secret is masked as Jinja's `urlencode` writes it: %s", async (target) => {
  const yaml = `
    variables: { required: { pw: { secret: true } } }
    steps: [{ print: "db://shop:a/b%2B%20%2A~@db?key=a%2Fb%2B+%2A~" }]
  `;
  const run = await runYaml(target, yaml, [], { env: { SCC_VAR_PW: 'a/b+ *~' } });
  expect(lines(run)).toEqual(['db://shop:***@db?key=***']);
});

test("a secret in a file that `edit` makes, or a secret part among sudo's arguments, is a warning", async () => {
  const { code, stderr } = await checkYaml(`
    server: { transport: local }
    variables: { required: { db: { properties: { user: {}, key: { secret: true } } } } }
    steps:
      - edit: { path: a, line: "\${{ db.key }}", create: true }
      - edit: { path: b, line: "\${{ db.key }}", create: true, mode: "0600" }
      - edit: { path: c, line: "\${{ db.key }}" }
      - remote_sudo: [login, "\${{ db.user }}"]
      - remote_sudo: [login, "\${{ db.key }}"]
      - set: { copy: "\${{ db.key }}", who: "\${{ db.user }}" }
      - write: { content: "{who}", destination: d }
      - write: { content: "{copy}", destination: e }
  `);
  expect([code, stderr.match(/^warning.*|s\.yaml:\d+/gm)]).toEqual([
    0,
    [
      'warning[W531]: this writes a secret with no `mode`, so every account may be able to read a new file',
      's.yaml:4',
      'warning[W532]: an argument holds a secret part of a list or table, and sudo writes these arguments to its log',
      's.yaml:8',
      'warning[W531]: this writes a secret with no `mode`, so every account may be able to read a new file',
      's.yaml:11',
    ],
  ]);
});

test.each(TARGETS)(
  "a secret is masked as Python's html.escape writes it, and as a URL is tidied: %s",
  async (target) => {
    const secret = "k<e\\y&'x";
    const { pathname, search } = new URL(`http://example.com/${secret}?${secret}`);
    const files = project({
      's.yaml': `variables: { required: { pw: { secret: true } } }\nsteps: [{ local: 'test -n {pw} && cat "$FILE"' }]`,
      forms: `k&lt;e\\y&amp;&#x27;x ${pathname} ${search}`,
    });
    const run = await files.run(target, ['-q'], { env: { SCC_VAR_PW: secret, FILE: files.path('forms') } });
    expect(run.stdout, run.stderr).toBe('*** /*** ?***');
  },
);

test.each(TARGETS)('a secret that is escaped for XML is masked: %s', async (target) => {
  const files = project({
    's.yaml': 'variables: { required: { pw: { secret: true } } }\nsteps: [{ local: "test -n {pw} && cat \\"$XML\\"" }]',
    'a.xml': 'a&amp;&lt;b"c\na&amp;&lt;b&#34;c\na&amp;&lt;b&quot;c\n',
  });
  const run = await files.run(target, [], { env: { SCC_VAR_PW: 'a&<b"c', XML: files.path('a.xml') } });
  expect(lines(run)).toEqual(['***', '***', '***']);
});

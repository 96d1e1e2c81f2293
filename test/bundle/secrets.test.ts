import { expect, test } from 'vitest';
import { isRoot, lab } from '../support/lab.ts';
import { build } from './support.ts';

test('no written secret reaches the bundle, and each warning says how to supply it', async () => {
  const { said, text } = await build({
    's.yaml': `
      inventory: hosts.ini
      credentials: { passphrase: "{phrase}", sudo_password: "\${{ env.SUDO ?? 'hidden-fallback' }}" }
      variables:
        required:
          token: { secret: true, default: hidden-default }
        defined:
          phrase: hidden-phrase
          old_password: hidden-unused
      env:
        DB_PASSWORD: hidden-env
        DB_PASSWORD_FILE: /run/kept-path
        USE_SECRETS: "1"
      steps:
        - { hosts: all, remote: "login {token}" }
    `,
    'hosts.ini': 'a ansible_password=hidden-a\nb ansible_password=hidden-b\n',
  });
  expect(text + said).not.toContain('hidden-');
  expect(text).toContain('/run/kept-path');
  expect(said).toMatchInlineSnapshot(`
    "warning[W610]: the sudo password is written in the scenario, so it is left out of the bundle
     --> s.yaml:2:72
      |
    2 | credentials: { passphrase: "{phrase}", sudo_password: "\${{ env.SUDO ?? '***************' }}" }
      |                                                                        ^^^^^^^^^^^^^^^^^
      = help: when you run the bundle, set SCC_SUDO_PASSWORD or type it at the prompt; or build with --embed-secrets

    warning[W610]: the default of \`token\` is written in the scenario, so it is left out of the bundle
     --> s.yaml:5:37
      |
    5 |     token: { secret: true, default: ************** }
      |                                     ^^^^^^^^^^^^^^
      = help: when you run the bundle, set SCC_VAR_TOKEN or give \`token\` in a --var-file; or build with --embed-secrets

    warning[W610]: the secret in \`phrase\` is written in the scenario, so it is left out of the bundle
     --> s.yaml:7:13
      |
    7 |     phrase: *************
      |             ^^^^^^^^^^^^^
      = help: when you run the bundle, set SCC_PASSPHRASE or type it at the prompt; or build with --embed-secrets

    warning[W540]: the variable \`old_password\` is never used
     --> s.yaml:8:5
      |
    8 |     old_password: *************
      |     ^^^^^^^^^^^^
      = help: remove it, or use it as \`{old_password}\`

    warning[W610]: the value of \`DB_PASSWORD\` is written in the scenario, so it is left out of the bundle
      --> s.yaml:10:16
       |
    10 |   DB_PASSWORD: **********
       |                ^^^^^^^^^^
       = help: when you run the bundle, set DB_PASSWORD in the environment or in an --env-file; or build with --embed-secrets

    warning[W610]: the password is written in the scenario, so it is left out of the bundle
     --> hosts.ini:1:20
      |
    1 | a ansible_password=********
      |                    ^^^^^^^^
      = help: when you run the bundle, set SCC_VAR_A_PASSWORD or give \`a_password\` in a --var-file, or type it at the prompt; or build with --embed-secrets

    warning[W610]: the password is written in the scenario, so it is left out of the bundle
     --> hosts.ini:2:20
      |
    2 | b ansible_password=********
      |                    ^^^^^^^^
      = help: when you run the bundle, set SCC_VAR_B_PASSWORD or give \`b_password\` in a --var-file, or type it at the prompt; or build with --embed-secrets

    7 warnings
    "
  `);
});

test('what was left out is asked for before the first step, and two secrets never share a source', async () => {
  const { runBundle, text } = await build({
    's.yaml': `
      variables: { defined: { key: hidden-key } }
      env: { DB_PASSWORD: hidden-one, MY_API_KEY: "{key}" }
      steps:
        - local: echo began
        - local: test "$DB_PASSWORD $MY_API_KEY" = "first-value third-value"
        - { local: test "$DB_PASSWORD $A_TOKEN" = "second-value fourth-value", env: { DB_PASSWORD: hidden-two, A_TOKEN: hidden-token } }
    `,
  });
  expect(text).not.toContain('hidden-');
  const env = {
    DB_PASSWORD: 'first-value',
    SCC_VAR_DB_PASSWORD: 'second-value',
    SCC_VAR_KEY: 'third-value',
    A_TOKEN: 'fourth-value',
  };
  expect(await runBundle([], env)).toMatchObject({ code: 0 });
  for (const name of Object.keys(env)) {
    expect(await runBundle([], { ...env, [name]: undefined }), name).toMatchObject({ code: 2, stdout: '' });
  }
});

test('a secret that a command also spells out is reported', async () => {
  const { said } = await build({
    's.yaml': `
      variables: { defined: { db_password: open-sesame } }
      env: { DB_PASSWORD: "{db_password}" }
      steps:
        - local: mysql -p{db_password}
    `,
  });
  expect(said).toMatchInlineSnapshot(`
    "warning[W610]: the secret in \`db_password\` is written in the scenario, so it is left out of the bundle
     --> s.yaml:1:38
      |
    1 | variables: { defined: { db_password: *********** } }
      |                                      ^^^^^^^^^^^
      = help: when you run the bundle, set SCC_VAR_DB_PASSWORD or give \`db_password\` in a --var-file; or build with --embed-secrets

    warning[W611]: this step holds the same text as the secret in \`db_password\`, and the bundle holds this step
     --> s.yaml:4:5
      |
    4 |   - local: mysql -p{db_password}
      |     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^
      = help: make it an input with \`secret = true\`, and use that in both places

    2 warnings
    "
  `);
});

test('a secret given with --var at build time is left out too', async () => {
  const files = { 's.yaml': 'variables: { required: { pin: { secret: true } } }\nsteps: [{ print: "{pin}" }]' };
  const { text, said } = await build(files, { vars: [{ name: 'pin', value: 'hidden-pin', origin: '--var' }] });
  expect(text).not.toContain('hidden-');
  expect(said).toContain('W610');
});

test.skipIf(!isRoot)('a login password comes from SCC_PASSWORD, or travels under --embed-secrets', async () => {
  const l = await lab();
  const credentials = { password: l.password, private_key: undefined, sudo_password: undefined };
  const files = { 's.yaml': 'parent: lab.yaml\nsteps: [{ remote_sudo: id -un }]', 'lab.yaml': l.parent(credentials) };
  const [plain, keeping] = [await build(files), await build(files, { embedSecrets: true })];
  expect(plain.text).not.toContain(l.password);
  expect(await plain.runBundle(l.args)).toMatchObject({ code: 3 });
  expect(await plain.runBundle(l.args, { SCC_PASSWORD: l.password })).toMatchObject({ code: 0, stdout: 'root\n' });
  expect(await keeping.runBundle(l.args)).toMatchObject({ code: 0, stdout: 'root\n' });
  expect([keeping.said, keeping.manifest.holdsSecrets]).toEqual(['', true]);
});

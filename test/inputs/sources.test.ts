import { describe, expect, test } from 'vitest';
import { project, runYaml, TARGETS } from '../support/project.ts';

describe.each(TARGETS)('%s', (target) => {
  test('takes each input from its strongest source', async () => {
    const made = project({
      's.yaml': `
        variables:
          required:
            flag: { default: default }
            last-file: { default: default }
            first_file: { default: default }
            from-env: { default: default }
            preset: { default: "after {flag}" }
        steps:
          - print: "{flag}|{last-file}|{first_file}|{from-env}|{preset}"
      `,
      'first.env': 'flag=first\nlast_file=first\nfirst-file=1.10\n',
    });
    const args = ['-r', 'flag=old', '--required-variables=flag=a=b', '--var-file', 'first.env', '--var-file', '-'];
    const env = { SCC_VAR_FLAG: 'env', SCC_VAR_first_file: 'env', SCC_VAR_FROM_ENV: 'env' };
    const { stdout } = await made.run(target, args, { env, stdin: 'flag=stdin\nlast-file=no\n' });
    expect(stdout).toBe('a=b|no|1.10|env|after a=b\n');
  });
});

describe.each(['interpret', 'node'])('%s', (target) => {
  test('reads data from variable files of every format', async () => {
    const made = project({
      's.yaml': `
        variables:
          required: { a: { type: list, items: integer }, b: { type: object }, c: { type: boolean } }
        steps:
          - print: "{a} {b} {c}"
      `,
      'a.json': '{"a": [1, "2"]}',
      'b.toml': '[b]\nversion = 1.10\n',
      'c.yml': 'c: Yes\n',
    });
    const args = ['a.json', 'b.toml', 'c.yml'].flatMap((name) => ['--var-file', name]);
    expect((await made.run(target, args)).stdout).toBe('[1,2] {"version":1.10} true\n');
  });
});

test('lists every bad input, and runs nothing', async () => {
  const scenario = `
    variables:
      required:
        count: { type: integer }
        region: { choices: [eu, us], label: Region }
        pin: { type: integer, secret: true }
    steps:
      - print: "{count} {region} {pin}"
  `;
  const { code, stdout, stderr } = await runYaml('interpret', scenario, ['-r', 'count=many'], {
    env: { SCC_VAR_PIN: 'x1' },
  });
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toMatchInlineSnapshot(`
    "error: input count must be a whole number, not "many" (from --var)
    error: input pin must be a whole number (from SCC_VAR_PIN)
    error: input region (Region) has no value
      help: give it with --var region=eu|us, SCC_VAR_REGION or --var-file
    "
  `);
});

test.each([
  ['missing.yaml', 'cannot read the variable file missing.yaml: no such file or directory'],
  ['/dev/zero', 'cannot read the variable file /dev/zero: it is larger than 16 MiB'],
])('refuses the variable file %s', async (path, message) => {
  const { code, stderr } = await runYaml('interpret', 'steps: [{ print: ran }]', ['--var-file', path]);
  expect([code, stderr]).toEqual([2, `error: ${message}\n`]);
});

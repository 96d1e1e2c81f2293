import { expect, test } from 'vitest';
import { project } from '../support/project.ts';

const FILES = {
  's.yaml': `
    parent: shared/base.toml
    secret_env: ["*_DSN"]
    env: { DB_DSN: dsn-literal, API_TOKEN: "{env:API_TOKEN}" }
    environments: { prod: { variables: { defined: { version: 1.10 } } } }
    steps:
      - local: [echo, "then login-literal"]
        tags: []
  `,
  'shared/base.toml': `
    credentials = { password = "login-literal", sudo_password = "{root}" }
    variables.required.key = { secret = true, default = "key-literal", label = "Key" }
    variables.defined = { version = 1, root = "root-literal" }
  `,
};

test('scc resolve shows where each value came from, and no secret', async () => {
  const { scc } = project(FILES);
  const text = await scc(['resolve', 's.yaml', '--env', 'prod']);
  await expect(text.stdout).toMatchFileSnapshot('snapshots/resolve.txt');
  const json = await scc(['resolve', 's.yaml', '--format', 'json']);
  const { scenario, origins } = JSON.parse(json.stdout);
  expect(scenario.variables.defined).toEqual({ version: 1, root: '***' });
  expect(origins['/variables/defined/version']).toEqual({ file: 'shared/base.toml', line: 3, column: 33 });
  expect(text.stdout + json.stdout).not.toContain('literal');
  expect(await scc(['resolve', 's.yaml', '--env', 'nope'])).toMatchObject({ code: 2, stdout: '' });
});

test("scc resolve shows an inventory's hosts as they are written", async () => {
  const hosts = {
    web: { variables: { role: 'front' }, tags: 'canary', port: 2222, host: 'web.test' },
    db: { tags: [] },
  };
  const { scc } = project({
    's.yaml': 'inventory: hosts.yaml\nsteps: [local: "true"]',
    'hosts.yaml': `hosts: ${JSON.stringify(hosts)}`,
  });
  const { scenario } = JSON.parse((await scc(['resolve', 's.yaml', '--format', 'json'])).stdout);
  expect(JSON.stringify(scenario.hosts)).toBe(JSON.stringify(hosts));
});

test('scc schema prints a JSON Schema', async () => {
  const schema = JSON.parse((await project().scc(['schema'])).stdout);
  expect(schema.$schema).toContain('json-schema.org');
  expect(schema.definitions.step.properties).toHaveProperty('remote_sudo');
});

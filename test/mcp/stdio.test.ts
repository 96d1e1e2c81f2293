import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lab } from '../support/lab.ts';
import { project, SCC } from '../support/project.ts';
import { expectCancelling, overStdio, SLOW, textOf } from './support.ts';

const TOOLS = `
  variables:
    required:
      region: { choices: [eu, us], default: eu, label: Region }
      key: { secret: true, default: hunter2-default }
      stage: {}
    defined: { root: /srv }
  steps: [{ local: "true" }]
  sequences:
    size:
      description: Counts
      inputs:
        count: { type: integer, min: 1, default: 2 }
        names: { type: list, pattern: '[a-z]+', optional: true }
        owner: { type: object, properties: { id: { type: integer } }, optional: true }
      steps: [{ local: echo noise }]
      returns: "\${{ { twice: count * 2, region, stage, root, key } }}"
    say:
      inputs: { word: {} }
      steps:
        - local: echo {word} {key} \${{ args }}
        - prompt: { variable: sure, type: boolean, default: false }
        - local: { command: "cat && echo {word} {sure}", interactive: true }
    "flood it": { steps: [{ local: "false" }] }
    flood_it: { steps: [{ local: seq 100000 }] }
    hidden: { private: true, steps: [{ local: touch ran }] }
`;

const serveTools = async () => {
  const p = project({ 'scenario.yaml': TOOLS });
  return { p, client: await overStdio(p, ['--var', 'stage=test']) };
};

test('public sequences are tools, with schemas from the inputs and no secret', async () => {
  const { p, client } = await serveTools();
  const { tools } = await client.listTools();
  const own = ['size', 'say', 'flood_it_2', 'flood_it'];
  expect(tools.map(({ name }) => name)).toEqual([...own, ...own.map((name) => `check_${name}`)]);
  expect(tools[0]).toEqual({
    name: 'size',
    description: 'Counts',
    inputSchema: {
      type: 'object',
      additionalProperties: false,
      required: [],
      properties: {
        region: { type: 'string', enum: ['eu', 'us'], default: 'eu', title: 'Region' },
        key: { type: 'string', writeOnly: true },
        count: { type: 'integer', minimum: 1, default: 2 },
        names: { type: 'array', items: { type: 'string', pattern: '^(?:[a-z]+)$' } },
        owner: {
          type: 'object',
          properties: { id: { type: 'integer' } },
          required: ['id'],
          additionalProperties: false,
        },
      },
    },
  });
  expect(tools[1].inputSchema).toMatchObject({
    required: ['word'],
    properties: { args: {}, sure: { type: 'boolean' } },
  });
  await expect(client.call('hidden')).rejects.toThrow('there is no tool named hidden');
  expect(p.exists('ran')).toBe(false);
  expect(textOf(await client.call('say'))).toBe('Nothing was run: say needs word');

  for (const [given, message] of [
    [{ count: 0 }, 'input count must be at least 1'],
    [{ stage: 'prod' }, 'stage was set when the server was started'],
    [{ root: '/' }, 'size has no input named root'],
  ]) {
    const result = await client.call('size', given);
    expect([result.isError, textOf(result)]).toEqual([true, expect.stringContaining(message)]);
  }
});

test('a call gives what is returned, or else its own output, masked and bounded', async () => {
  const { client } = await serveTools();
  const [size, one, two, flood] = await Promise.all([
    client.call('size', { count: 21 }),
    client.call('say', { word: 'one', args: ['a;b'], key: 'given-secret' }),
    client.call('say', { word: '$(two)', sure: true }),
    client.call('flood_it'),
  ]);
  const result = { twice: 42, region: 'eu', stage: 'test', root: '/srv', key: '***' };
  expect([size.structuredContent, JSON.parse(textOf(size))]).toEqual([{ result }, result]);
  expect([one, two].map(textOf)).toEqual(['one *** a;b\none false', '$(two) ***\n$(two) true']);
  expect(textOf(flood)).toMatch(/^\[the first \d+ bytes are left out\]\n[\d\n]{60000,70000}\n100000$/);
});

test('a deploy reports progress, and a failed one is a tool error after its rollback', async () => {
  const l = await lab();
  const p = project({
    'scenario.yaml': `
      parent: lab.yaml
      sequences:
        deploy:
          inputs: { version: {} }
          steps:
            - { name: upload, sftp_copy: { source: app.txt, destination: "{env:SCRATCH}/app-{version}" } }
            - name: switch
              remote: echo {version} > {env:SCRATCH}/live; test {version} != bad
              on-fail: [{ name: roll back, remote: "echo previous > {env:SCRATCH}/live" }]
          returns: "{version} is live"
    `,
    'lab.yaml': l.parent(),
    'app.txt': 'the app',
  });
  const client = await overStdio(p, l.args, l.env);
  const onHost = (name) => readFileSync(`${p.scratch}/${name}`, 'utf8');
  const seen = [];
  const good = await client.call('deploy', { version: 'v2' }, { onprogress: (note) => seen.push(note) });
  expect([textOf(good), onHost('app-v2'), onHost('live')]).toEqual(['v2 is live', 'the app', 'v2\n']);
  expect(seen.map(({ message }) => message)).toEqual(expect.arrayContaining(['upload on server', 'switch on server']));
  expect(seen.map(({ progress }) => progress)).toEqual(seen.map((_, index) => index + 1));

  const bad = await client.call('deploy', { version: 'bad' });
  expect(bad).toMatchObject({ isError: true, structuredContent: { exit_code: 1 } });
  expect(textOf(bad)).toMatch(/roll back.*exited with code 1/s);
  expect(textOf(bad)).not.toContain('--resume');
  expect(onHost('live')).toBe('previous\n');
});

test('cancelling a call runs its cleanup, and the server goes on', async () => {
  const p = project({ 'scenario.yaml': SLOW });
  await expectCancelling(await overStdio(p), p);
});

test('a call is still answered after stdin has ended, and a file with only steps offers those', async () => {
  const p = project({ 'my job.yaml': 'steps: [{ local: "sleep 0.2; echo done" }]' });
  const stdin = `${JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: 'my_job' } })}\n`;
  const { code, stdout } = await p.spawn([process.execPath, SCC, 'mcp', 'my job.yaml'], { stdin }).done;
  expect([code, textOf(JSON.parse(stdout).result)]).toEqual([0, 'done']);
});

test('a scenario with errors is not served', async () => {
  const result = await project({ 'scenario.yaml': 'steps: [{ local: "echo {nope}" }]' }).scc(['mcp']);
  expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('nope') });
});

test("a Dyngle file takes its clients' data and args", async () => {
  const p = project({
    'ops.yml': `
      dyngle:
        operations:
          route:
            expressions: { goal: "args[0]" }
            steps:
              - echo {{origin}} to {{goal}} => line
            return: line
    `,
  });
  const client = await overStdio(p, ['--config', 'ops.yml']);
  const result = await client.call('route', { data: { origin: 'Oslo', unused: 1 }, args: ['Bergen'] });
  expect(result.structuredContent).toEqual({ result: 'Oslo to Bergen' });
});

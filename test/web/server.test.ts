import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project, SCC } from '../support/project.ts';
import { serve } from './support.ts';

const file = 's.yaml';

const send = (url, { body, ...options }) =>
  new Promise((resolve, reject) => {
    request(url, { agent: false, ...options }, (response) => resolve(response.resume()))
      .on('error', reject)
      .end(body);
  });

test('every request needs the token, this host and this origin', async () => {
  const files = project({ [file]: 'steps: [{ local: touch ran }]' });
  const { url, token, api } = await serve(files, [file]);
  expect(url.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/);
  const status = async (path, options = {}) => (await send(url.origin + path, options)).statusCode;
  const authorization = `Bearer ${token}`;
  const run = (headers, body = JSON.stringify({ file, dryRun: false })) =>
    status('/api/run', { method: 'POST', headers, body });

  for (const path of ['/', '/page.js', '/style.css', '/icon.svg']) {
    expect([await status(path), await status(`${path}?token=x`), await status(`${path}?token=${token}`)]).toEqual([
      401, 401, 200,
    ]);
  }
  expect(await run({})).toBe(401);
  expect(await run({ authorization: authorization.slice(0, -1) })).toBe(401);
  for (const host of [`other.test:${url.port}`, '127.0.0.1:1']) expect(await run({ authorization, host })).toBe(403);
  for (const origin of ['http://other.test', 'http://127.0.0.1:1', 'null'])
    expect(await run({ authorization, origin })).toBe(403);
  expect(await status(`/api/run?token=${token}`)).toBe(405);
  expect(await status(`/api/constructor?token=${token}`, { method: 'POST' })).toBe(404);
  for (const body of ['{', '[]', '{"file":"s.yaml"}', '{"file":"s.yaml","dryRun":false,"values":{"a":1}}'])
    expect(await run({ authorization }, body)).toBe(400);
  expect(await run({ authorization }, ' '.repeat(1024 * 1024 + 1))).toBe(413);
  expect([await api('progress'), files.exists('ran')]).toEqual([null, false]);

  const { headers } = await send(url, {});
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
  expect(headers).toMatchObject({ 'referrer-policy': 'no-referrer', 'cache-control': 'no-store' });

  const second = await files.scc(['interpret', '--web', '--port', url.port]);
  expect(second).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`127.0.0.1:${url.port}: the port is in use`),
  });
  expect((await files.scc(['interpret', '--web', '--port', 'x'])).stderr).toContain('--port must be a number');
  // Without the --, Node 20 reads an --env-file itself.
  const piped = files.spawn([process.execPath, '--', SCC, 'interpret', '--web', '--env-file', '/dev/stdin']);
  expect((await piped.done).stderr).toContain('is a pipe');
  expect((await files.scc(['interpret', file, '--port', '1'])).stderr).toContain('--port is for --web');
});

test('no answer and no stored file holds a secret', async () => {
  const files = project({
    [file]: `
      credentials: { username: me, password: '{login}' }
      env_files: [app.env]
      env: { SEEN: '{env:FILE_TOKEN}' }
      variables:
        required:
          typed: { secret: true }
          given: { secret: true }
          preset: { secret: true, default: hush-preset }
          login: {}
          api_token: {}
          plain: {}
        defined:
          db_password: hush-defined
          loud: '{uppercase:typed}'
          url: 'db://{plain}:{api_token}@db'
          path: /srv/{plain}
          fixed: one
      tasks: { local: { show: { command: 'echo {db_password} {typed} {given} {preset} {login} {url} {path} $SEEN {fixed}' } } }
      steps:
        - task: show
        - { prompt: { variable: pin, secret: true, default: hush-prompt } }
        - print: '{pin}'
      hosts: { a: { variables: { zone: north } } }
    `,
    'app.env': 'FILE_TOKEN=hush-file\n',
    'bad.yaml': `
      variables:
        required:
          key:
            secret: true
            type: integer
            default: hush-excerpt
      steps: [{ print: '{key}' }]
    `,
  });
  const { api, once, ended } = await serve(files, [file, '--var', 'given=hush-given', '--var', 'fixed=two']);
  const values = { typed: 'hush-typed', login: 'hush-login', api_token: 'hush-named', plain: 'shop' };
  const bad = await api('scenario', { file: 'bad.yaml' });
  const variables = await api('variables', { file, values });
  const { id } = await api('run', { file, values, dryRun: false });
  const asking = await once(({ prompt }) => prompt);
  await api('answer', { run: id, prompt: asking.prompt.id, text: 'hush-answer' });
  const run = await ended(id);
  const view = await api('scenario', { file });
  const report = atob((await api('report', { run: id })).base64);
  const memory = join(files.home, '.local/state/scc/web.json');

  expect(JSON.stringify([bad, variables, asking, run, view, report, readFileSync(memory, 'utf8')])).not.toMatch(
    /hush/i,
  );
  expect(bad.problems[0].parts).toEqual(['      default: ', '************', '']);
  expect(run.lines.filter(({ stream }) => stream).map(({ text }) => text)).toEqual([
    '*** *** *** *** *** db://shop:***@db /srv/shop *** two',
    '***',
  ]);
  expect(variables[1].variables).toEqual([
    { name: 'db_password', note: 'secret', origin: 's.yaml:13' },
    { name: 'loud', note: 'made from a secret', origin: 's.yaml:14' },
    { name: 'url', note: 'made from a secret', origin: 's.yaml:15' },
    { name: 'path', value: '/srv/shop', template: '/srv/{plain}', origin: 's.yaml:16' },
    { name: 'fixed', value: 'two', origin: '--var' },
  ]);
  expect(variables.at(-1).variables).toEqual([{ name: 'zone', value: 'north', origin: 's.yaml:23' }]);
  expect(view.runnable.remembered).toEqual({ plain: 'shop' });
  expect(statSync(memory).mode & 0o777).toBe(0o600);
});

test('the last scenario and its inputs outlast the process, apart for each environment', async () => {
  const files = project({
    [file]: `
      variables: { required: { tag: {} } }
      environments: { live: {}, test: {} }
      steps: [{ print: '{tag}' }]
    `,
  });
  const env = { XDG_STATE_HOME: files.away };
  const first = await serve(files, [], env);
  expect((await first.api('start')).choice).toBeUndefined();
  await first.api('variables', { file, environment: 'live', values: { tag: 'v7' } });
  first.child.kill('SIGTERM');
  expect((await first.done).code).toBe(143);

  const { api } = await serve(files, [], env);
  const { choice } = await api('start');
  expect(choice).toEqual({ file: files.path(file), environment: 'live' });
  expect((await api('scenario', choice)).runnable.remembered).toEqual({ tag: 'v7' });
  expect((await api('scenario', { file, environment: 'test' })).runnable.remembered).toEqual({});
  expect(JSON.parse(readFileSync(join(files.away, 'scc/web.json'), 'utf8')).version).toBe(1);
});

test.each([
  ['{"version":2}', 'it is from a newer scc', /^\{"version":2\}$/],
  ['{"version":1,"recent":[7', 'cannot be read', /s\.yaml/],
])('a memory of %s is a warning', async (text, warning, afterwards) => {
  const files = project({ [file]: 'steps: [{ print: hi }]' });
  mkdirSync(join(files.away, 'scc'));
  writeFileSync(join(files.away, 'scc/web.json'), text);
  const { api, sees } = await serve(files, [], { XDG_STATE_HOME: files.away });
  await sees(warning);
  expect((await api('scenario', { file })).name).toBe('s');
  expect(readFileSync(join(files.away, 'scc/web.json'), 'utf8')).toMatch(afterwards);
});

test("the command line's flags bind the page", async () => {
  const files = project({
    [file]: `
      variables: { required: { locked: { default: kept, read_only: true } } }
      steps: [{ name: a, local: 'touch {locked}' }, { name: b, local: touch b }]
    `,
  });
  const { api, ended, child, done } = await serve(files, [file, '--dry-run', '--skip', 'b', '--report', 'r.json']);
  expect((await api('run', { file, dryRun: false, values: { lockd: '' } })).message).toBe(
    'there is no input named lockd',
  );
  const { steps } = await ended((await api('run', { file, dryRun: false, values: { locked: 'other' } })).id);
  expect(steps).toMatchObject([{ status: 'planned', detail: 'touch kept' }, { status: 'skipped' }]);
  child.kill('SIGINT');
  await done;
  expect([files.exists('kept'), JSON.parse(files.read('r.json')).dry_run]).toEqual([false, true]);
});

test('one run goes at a time, and a signal waits for its cleanup', async () => {
  const files = project({
    [file]: '{ steps: [{ local: "echo begun; sleep 50" }], finally: [{ local: touch cleaned }] }',
  });
  const { api, once, child, done } = await serve(files, [file]);
  const answers = await Promise.all([1, 2].map(() => api('run', { file, dryRun: false })));
  expect(answers.flatMap(({ message }) => message ?? [])).toEqual(['a run is already under way']);
  expect((await api('cancel', { run: 'an earlier one' })).message).toBe('that run is no longer the latest');
  await once(({ lines }) => lines.some(({ text }) => text === 'begun'));
  child.kill('SIGINT');
  expect([(await done).code, files.exists('cleaned')]).toEqual([130, true]);
});

test('an unknown entry point is a 400, unless the request wants it as a part of the view', async () => {
  const files = project({ 's.yaml': 'sequences: { deploy: { steps: [{ print: hi }] } }' });
  const { url, token, api } = await serve(files, ['s.yaml']);
  const choice = { file: 's.yaml', entry: 'deplyo' };
  const fault = { message: 'there is no entry point "deplyo"', help: 'did you mean "deploy"?' };
  const answer = await fetch(`${url.origin}/api/scenario?token=${token}`, {
    method: 'POST',
    body: JSON.stringify(choice),
  });
  expect([answer.status, await answer.json()]).toEqual([400, fault]);
  expect(await api('scenario', { ...choice, wantsEntryFault: true })).toMatchObject({ entryFault: fault });
});

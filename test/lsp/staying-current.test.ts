import { mkdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { editor } from './editor.ts';

const save = (e, name) => e.connection.sendNotification('textDocument/didSave', { textDocument: { uri: e.uri(name) } });

test.each(['../dist', '../ops/node_modules/a'])('an upload of %s is looked for again at each save', async (source) => {
  const text = `server: { host: a }\nsteps:\n  - sftp_copy: { source: ${source}, destination: /a }\n`;
  const e = await editor({ 'ops/scenario.yaml': text }, { hasFolder: false });
  expect(await e.put('ops/scenario.yaml')).toHaveLength(1);
  mkdirSync(e.p.path(`ops/${source}`), { recursive: true });
  await save(e, 'ops/scenario.yaml');
  await e.shows('ops/scenario.yaml', []);
  rmSync(e.p.path(`ops/${source}`), { recursive: true });
  await save(e, 'ops/scenario.yaml');
  await e.shows('ops/scenario.yaml', [expect.any(String)]);
});

test('a parent that is replaced by one of the same size and time is read again', async () => {
  const e = await editor({ 'a.yaml': 'parent: base.yaml\nsteps: [{ print: "{port}" }]\n' });
  const restore = (name) => {
    e.p.write('base.yaml', `variables: { defined: { ${name}: 1 } }\n`);
    utimesSync(e.p.path('base.yaml'), 1000, 1000);
  };
  restore('prot');
  expect(await e.put('a.yaml')).toHaveLength(1);
  restore('port');
  expect(await e.put('a.yaml')).toEqual([]);
});

test('a parent is its own again once its child has dropped it, though the child has a mistake', async () => {
  const e = await editor({
    'a.yaml': 'parent: base.yaml\nsteps: [{ print: "{nope}" }]\n',
    'base.yaml': 'steps: [{ print: "{own}" }]\n',
  });
  await e.put('a.yaml');
  expect(await e.put('base.yaml')).toEqual([]);
  await e.put('a.yaml', 'parent: bas\nsteps: [{ print: "{nope}" }]\n');
  expect(await e.put('base.yaml')).toEqual([]);
  await e.put('a.yaml', 'steps: [{ print: "{nope}" }]\n');
  await e.shows('base.yaml', ['E500 {own}']);
});

test("the workspace's default scenario is checked whole, though a child replaces its steps", async () => {
  const e = await editor({
    'scenario.yaml': 'steps: [{ print: "{nope}" }]\n',
    'prod.yaml': 'parent: scenario.yaml\nsteps: [{ print: a }]\n',
  });
  await e.put('scenario.yaml');
  expect(e.marks('scenario.yaml')).toEqual(['E500 {nope}']);
});

test('diagnostics and fixes come while a file of the workspace is being written all the time', async () => {
  const others = Array.from({ length: 50 }, (_, n) => [`${n}.yaml`, 'steps: [{ print: a }] # not a.yaml\n']);
  const e = await editor(Object.fromEntries(others));
  const changes = [{ uri: e.uri('run.log'), type: 2 }];
  let isWriting = true;
  const writing = (async () => {
    while (isWriting) {
      for (let n = 0; n < 20; n++) e.connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
      await e.request('hover', 'closed.yaml', { position: { line: 0, character: 0 } });
    }
  })();
  const fixed = await e.fixed('a.yaml', 'steps: [{ print: a, timeot: 1 }]\n');
  isWriting = false;
  await writing;
  expect(fixed).toEqual(['steps: [{ print: a, timeout: 1 }]\n']);
});

test('the folder that a half-typed source names is not walked', async () => {
  const text = 'server: { host: a }\nsteps:\n  - sftp_copy: { source: ../big, destination: /a }\n';
  const e = await editor({ 'ops/scenario.yaml': text, 'big/inner/a': '' }, { hasFolder: false });
  utimesSync(e.p.path('big/inner'), 1000, 1000);
  expect(await e.put('ops/scenario.yaml')).toEqual([]);
  // Listing a folder renews a time of access that is this old.
  expect(statSync(e.p.path('big/inner')).atimeMs).toBe(1_000_000);
});

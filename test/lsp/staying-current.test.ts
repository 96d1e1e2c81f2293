import { mkdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { DiagnosticsPublisher } from '../../src/lsp/diagnostics/publisher.ts';
import { OpenFiles } from '../../src/lsp/documents/open-files.ts';
import { EditorWorkspace } from '../../src/lsp/workspace/workspace.ts';
import { project } from '../support/project.ts';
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

test('diagnostics come while the disk changes during every check', async () => {
  const p = project({ 'a.yaml': 'steps: [{ print: "{nope}" }]\n', 'b.yaml': 'parent: a.yaml\n' });
  const workspace = new EditorWorkspace(new OpenFiles());
  const uri = pathToFileURL(p.path('a.yaml')).href;
  workspace.changeFolders([p.dir], []);
  workspace.open.update(uri, 1, p.read('a.yaml'));
  const publisher = new DiagnosticsPublisher(workspace, { sendDiagnostics() {}, console });
  let diagnostics = null;
  publisher.refresh();
  publisher.diagnosticsOf(uri).then((found) => {
    diagnostics = found;
  });
  for (let changes = 0; changes < 2000 && !diagnostics; changes++) {
    await nextTurn();
    workspace.noteDiskChange();
    publisher.refresh();
  }
  expect(diagnostics).toMatchObject([{ code: 'E500' }]);
});

test('the folder that a half-typed source names is not walked', async () => {
  const text = 'server: { host: a }\nsteps:\n  - sftp_copy: { source: ../big, destination: /a }\n';
  const e = await editor({ 'ops/scenario.yaml': text, 'big/inner/a': '' }, { hasFolder: false });
  utimesSync(e.p.path('big/inner'), 1000, 1000);
  expect(await e.put('ops/scenario.yaml')).toEqual([]);
  // Listing a folder renews a time of access that is this old.
  expect(statSync(e.p.path('big/inner')).atimeMs).toBe(1_000_000);
});

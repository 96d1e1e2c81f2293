import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { project, ROOT } from '../support/project.ts';
import { editor } from './editor.ts';

const SCENARIO = 'steps:\n  - print: a\n';

test('it takes the flags that editors pass, and ends in order', async () => {
  const e = await editor({}, { args: ['--stdio', `--clientProcessId=${process.pid}`] });
  expect(e.initialized).toMatchObject({ serverInfo: { name: 'scc' }, capabilities: { hoverProvider: true } });
  await e.connection.sendRequest('shutdown');
  await e.connection.sendNotification('exit');
  expect(await e.ended).toBe(0);
  expect(await project().scc(['lsp', 'a.toml'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('takes no file'),
  });
});

test('it ends with its input, and with the process that --clientProcessId names', async () => {
  const client = spawn('sleep', ['60']);
  onTestFinished(() => void client.kill());
  const [closed, orphaned] = await Promise.all([
    editor(),
    editor({}, { args: ['--clientProcessId', `${client.pid}`] }),
  ]);
  closed.child.stdin.end();
  client.kill();
  expect(await Promise.all([closed.ended, orphaned.ended])).toEqual([1, 1]);
});

test('a request that fails, or is about nothing, leaves it running', async () => {
  const e = await editor();
  await e.put('a.yaml', SCENARIO);
  await expect(e.request('hover', 'a.yaml', { position: null })).rejects.toThrow('textDocument/hover failed');
  await expect(e.request('rename', 'a.yaml')).rejects.toThrow('Unhandled method');
  expect(await e.request('hover', 'a.yaml', { position: { line: 99, character: 99 } })).toBeNull();
  expect(await e.request('hover', 'closed.yaml', { position: { line: 0, character: 0 } })).toBeNull();
  const textDocument = { uri: 'untitled:1', version: 1, languageId: 'yaml', text: SCENARIO };
  await e.connection.sendNotification('textDocument/didOpen', { textDocument });
  expect(await e.put('a.yaml', `steps: ${'['.repeat(5000)}`)).toHaveLength(1);
  expect(await e.put('a.yaml', SCENARIO)).toEqual([]);
});

test('an editor that takes no tree gets a flat outline', async () => {
  const e = await editor({}, { capabilities: {} });
  await e.put('a.yaml', SCENARIO);
  expect(await e.request('documentSymbol', 'a.yaml')).toMatchObject([
    { name: 'steps' },
    { name: 'print', containerName: 'steps', location: { uri: e.uri('a.yaml') } },
  ]);
});

test("the protocol's library is not in the file that every command loads", () => {
  expect(readFileSync(join(ROOT, 'dist/lib/scc.cjs'), 'utf8').includes('textDocument/didOpen')).toBe(false);
});

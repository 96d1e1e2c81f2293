import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, onTestFinished } from 'vitest';
import { SCC } from '../support/project.ts';

/** The SDK's client. The test fails if it meets anything that is not the protocol. */
export async function connect(transport) {
  const client = new Client({ name: 'test', version: '1' });
  const faults = [];
  client.onerror = (error) => faults.push(error.message);
  await client.connect(transport);
  onTestFinished(async () => {
    const met = [...faults];
    await client.close();
    expect(met).toEqual([]);
  });
  return Object.assign(client, {
    call: (name, given = {}, options = {}) => client.callTool({ name, arguments: given }, undefined, options),
  });
}

export const overStdio = (p, args = [], env = {}) =>
  connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [SCC, 'mcp', ...args],
      cwd: p.dir,
      env: { HOME: p.home, SCRATCH: p.scratch, ...env },
      stderr: 'ignore',
    }),
  );

export const textOf = ({ content }) => content[0].text;

export const SLOW = `
  sequences:
    slow:
      steps:
        - { name: wait, local: "touch started && sleep 50", finally: [{ local: "touch cleaned" }] }
    quick: { steps: [{ local: 'echo "ready$SCC_MCP_TOKEN"' }] }
`;

/** Cancels a call of SLOW once its command runs, and waits for the cleanup. */
export async function expectCancelling(client, p) {
  const cancel = new AbortController();
  const call = client.call('slow', {}, { signal: cancel.signal });
  await expect.poll(() => p.exists('started'), { timeout: 30_000 }).toBe(true);
  cancel.abort();
  await expect(call).rejects.toThrow();
  await expect.poll(() => p.exists('cleaned'), { timeout: 30_000 }).toBe(true);
  expect(textOf(await client.call('quick'))).toBe('ready');
}

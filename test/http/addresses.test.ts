import dns from 'node:dns';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connectSocket } from '../../src/runtime/network/connect-socket.ts';
import { project } from '../support/project.ts';

function resolveTo(...addresses) {
  const found = addresses.map((address) => ({ address, family: 4 }));
  const lookup = vi.spyOn(dns, 'lookup').mockImplementation((_name, _options, done) => done(null, found));
  onTestFinished(() => lookup.mockRestore());
}

/** A server on 127.0.0.1 that is stopped with its queue full, so that a new connection waits until it goes on. */
async function stoppedServer() {
  const code = `const server = net.createServer().listen({ host: '127.0.0.1', backlog: 1, port: 0 }, () =>
    console.log(String(server.address().port)))`;
  const { child } = project().spawn([process.execPath, '-e', code]);
  const port = Number(`${await once(child.stdout, 'data')}`);
  child.kill('SIGSTOP');
  for (const _ of [1, 2]) {
    const waiting = connect(port, '127.0.0.1').on('error', () => {});
    onTestFinished(() => void waiting.destroy());
    await once(waiting, 'connect');
  }
  return { port, goOn: () => child.kill('SIGCONT') };
}

async function addressReached(port, signal = new AbortController().signal) {
  const socket = await connectSocket({ host: 'two.test', port }, signal);
  const { remoteAddress } = socket;
  socket.destroy();
  return remoteAddress;
}

test('a slow address is still waited for after the next has refused', async () => {
  const { port, goOn } = await stoppedServer();
  resolveTo('127.0.0.1', '127.0.0.2');
  setTimeout(goOn, 500);
  expect(await addressReached(port)).toBe('127.0.0.1');
});

test('a silent address does not hold up the next', async () => {
  const { port } = await stoppedServer();
  const other = createServer().listen(port, '127.0.0.2');
  onTestFinished(() => void other.close());
  await once(other, 'listening');
  resolveTo('127.0.0.1', '127.0.0.2');
  expect(await addressReached(port)).toBe('127.0.0.2');
});

test('it fails when every address has, or when it is stopped', async () => {
  const { port } = await stoppedServer();
  resolveTo('127.0.0.2', '127.0.0.3');
  await expect(addressReached(port)).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  resolveTo('127.0.0.1');
  await expect(addressReached(port, AbortSignal.timeout(50))).rejects.toMatchObject({ name: 'TimeoutError' });
});

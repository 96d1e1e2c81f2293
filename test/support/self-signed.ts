import { execFileSync } from 'node:child_process';
import { createServer } from 'node:https';
import { onTestFinished } from 'vitest';
import { project } from './project.ts';

/** A server whose certificate only it has signed. */
export async function serveSelfSigned(handle) {
  const keys = project();
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -days 2 -subj /CN=test';
  execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], {
    cwd: keys.dir,
    stdio: 'ignore',
  });
  const server = createServer({ key: keys.read('key'), cert: keys.read('cert') }, handle);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `https://127.0.0.1:${server.address().port}`, cert: keys.read('cert') };
}

import { readFileSync } from 'node:fs';
import { openProxy } from '../../test/support/lab/proxy.ts';
import { until } from '../../test/support/lab/wait.ts';

/** Builds the steps for a host behind a 50 ms link. Gives a function that runs them, and counts `roundTrips` after login. */
export async function overSlowLink(bench, steps) {
  const server = await bench.server();
  const proxy = await openProxy(server, { delayMs: 25 });
  const host = { ...server.host(), port: proxy.port };
  const bundle = await bench.build({ server: host, credentials: server.credentials, steps });
  const logins = () => readFileSync(server.logFile, 'utf8').split('Accepted publickey').length;
  return async (flags = []) => {
    const before = logins();
    const [atLogin, result] = await Promise.all([
      until(() => logins() > before).then(() => proxy.turns),
      bench.run([...bundle, ...proxy.args, ...flags]),
    ]);
    return { ...result, roundTrips: proxy.turns - atLogin };
  };
}

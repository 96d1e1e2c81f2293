import { readFileSync } from 'node:fs';
import { openProxy } from '../../test/support/lab/proxy.ts';
import { until } from '../../test/support/lab/wait.ts';
import { ranAsRoot, rootSteps } from '../harness/root-steps.mjs';

const STEPS = 100;
/** Opening a session, entering sudo, and saying goodbye. */
const SET_UP = 10;

export default {
  work: `${STEPS} sudo steps, 50 ms link`,
  unit: 'round trips after login',
  bar: STEPS + SET_UP,
  aim: 10,
  rounds: 3,
  async setUp(bench) {
    const server = await bench.server();
    const proxy = await openProxy(server, { delayMs: 25 });
    const host = { ...server.host(), port: proxy.port };
    const bundle = await bench.build({ server: host, credentials: server.credentials, steps: rootSteps(STEPS) });
    const logins = () => readFileSync(server.logFile, 'utf8').split('Accepted publickey').length;
    return {
      async scc() {
        const before = logins();
        const [atLogin, result] = await Promise.all([
          until(() => logins() > before).then(() => proxy.turns),
          bench.run([...bundle, ...proxy.args]),
        ]);
        ranAsRoot(STEPS, result);
        return proxy.turns - atLogin;
      },
    };
  },
};

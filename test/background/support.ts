import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * `node server.cjs PORT` answers on loopback after a moment. It notes its process in $SCRATCH/pids, and what it was sent
 * in $SCRATCH/requests. Its first answers are 503, as many as a second argument says.
 */
export const SERVER = `
  const { appendFileSync } = require('node:fs');
  let [port, unwell = 0] = process.argv.slice(2).map(Number);
  appendFileSync(process.env.SCRATCH + '/pids', process.pid + '\\n');
  const server = require('node:http').createServer(async (request, response) => {
    let body = '';
    for await (const chunk of request) body += chunk;
    const { method, headers } = request;
    appendFileSync(process.env.SCRATCH + '/requests', JSON.stringify([method, headers['x-key'], body]) + '\\n');
    response.statusCode = unwell-- > 0 ? 503 : 200;
    response.end('hello\\n');
  });
  setTimeout(() => server.listen(port, '127.0.0.1', () => console.log('listening on ' + server.address().port)), 300);
`;

/** Shell code that notes a child process in $SCRATCH/pids, says `up`, and waits. */
export const SLEEPER = 'sleep 300 & echo $! >> "$SCRATCH/pids"; echo up; wait';

export const linesIn = (path) => (existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : []);

const isAlive = (pid) => existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));

/** For each process that was noted, whether it still runs. */
export const survivors = ({ scratch }) => linesIn(join(scratch, 'pids')).map(isAlive);

/** Shell code that prints `alive` or `gone` for each process that was noted. */
export const COUNT_ALIVE =
  'for pid in $(cat "$SCRATCH/pids"); do if grep -qs "^State:.[RSD]" /proc/$pid/status; then echo alive; else echo gone; fi; done';

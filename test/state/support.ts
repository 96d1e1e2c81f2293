import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { isRoot } from '../support/lab.ts';
import { dedent, lines, project } from '../support/project.ts';

/** A project whose scenario has a name of its own, since root's records are outside the test's folders. */
export function scenario(yaml, files = {}) {
  const name = `scc-test-${crypto.randomUUID()}`;
  const named = (text) => `name: ${name}\n${dedent(text)}`;
  const p = project({ 's.yaml': named(yaml), ...files });
  const records = join(isRoot ? '/var/lib/scc' : join(p.home, '.local/state/scc/hosts'), name);
  onTestFinished(() => rmSync(records, { recursive: true, force: true }));
  const notified = join(records, 'notified');
  return {
    ...p,
    name,
    records,
    rewrite: (text) => p.write('s.yaml', named(text)),
    /** The handlers that this machine's records still hold. */
    owed: () =>
      (existsSync(notified) ? readdirSync(notified) : []).map(
        (entry) => readFileSync(join(notified, entry), 'utf8').split('\n')[1],
      ),
    /** The exit code, and then the lines of stdout. */
    async outcome(target, args, options) {
      const ran = await p.run(target, args, options);
      return ran.code > 1 ? [ran.code, ran.stderr] : [ran.code, ...lines(ran)];
    },
    async events(target, args = [], options = {}) {
      const ran = await p.run(target, [...args, '--format', 'json'], options);
      const all = lines(ran).map((line) => JSON.parse(line));
      const of = (type) => all.filter((event) => event.type === type);
      return { code: ran.code, of, end: all.at(-1), said: of('log').map(({ message }) => message) };
    },
  };
}

import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const lines = (count, make) => Array.from({ length: count }, (_, index) => `  ${make(index)}\n`).join('');

const HOSTS = lines(200, (n) => `h${n}: { host: h${n}.invalid, tags: [t${n % 10}], variables: { slot: s${n} } }`);

const scale = (what, head, step) => ({
  work: `CPU time to check 10,000 ${what}`,
  against: '1,000 of them',
  unit: 'ms',
  bar: 12,
  aim: 10,
  rounds: 1,
  setUp(bench) {
    const folder = mkdtempSync(join(bench.dir, 'row-'));
    const [source, report] = [join(folder, 'scenario.yaml'), join(folder, 'time')];
    const check = (count) => async () => {
      writeFileSync(source, `${head}steps:\n${lines(count, step)}`);
      await bench.run(['/usr/bin/time', '-f', '%U %S', '-o', report, ...bench.scc, 'check', source]);
      const [user, system] = readFileSync(report, 'utf8').split(' ').map(Number);
      return (user + system) * 1000;
    };
    return { scc: check(10_000), baseline: check(1000) };
  },
});

export default [
  scale('local steps', '', (n) => `- { local: "echo ${n > 0 ? `{v${n - 1}}` : ''}", capture: v${n} }`),
  scale(
    'steps with on-fail over 200 hosts',
    `hosts:\n${HOSTS}`,
    (n) => `- { hosts: t${n % 10}, remote: "echo {slot}", capture: v${n}, on-fail: [{ remote: "undo {slot}" }] }`,
  ),
];

import { mkdtempSync, writeFileSync } from 'node:fs';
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
    const source = join(mkdtempSync(join(bench.dir, 'row-')), 'scenario.yaml');
    const check = (count) => async () => {
      writeFileSync(source, `${head}steps:\n${lines(count, step)}`);
      return (await bench.runForCpu([...bench.scc, 'check', source])).cpuMs;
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

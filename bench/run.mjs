// Usage: npm run bench [-- [--all] [--rounds N] [FILTER...]]. It runs the rows whose file name holds a FILTER.
import { spawnSync } from 'node:child_process';
import { register } from 'node:module';
import { parseArgs } from 'node:util';
import { measure } from './harness/measure.mjs';
import { tableOf } from './harness/table.mjs';

register('./harness/plain-ts.mjs', import.meta.url);
const { openBench } = await import('./harness/bench.mjs');

/** The files of rows/, in the table's order. */
const FILES = [
  ...['sudo-steps', 'slow-link', 'fleet', 'upload', 'local-step', 'build', 'compile-scale', 'growth', 'lsp'],
  ...['no-change', 'one-changed-file'],
  ...['memory-output', 'memory-fleet', 'memory-operations', 'memory-payload', 'playbook', 'rivals'],
];

const options = { all: { type: 'boolean' }, rounds: { type: 'string' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const chosen = FILES.filter((file) => positionals.length === 0 || positionals.some((part) => file.includes(part)));
if (chosen.length === 0 || !/^[1-9]\d*$/.test(values.rounds ?? '1')) {
  console.error(`usage: npm run bench -- [--all] [--rounds N] [FILTER...]\nrows: ${FILES.join(' ')}`);
  process.exit(2);
}

function reasonToSkip({ isSlow, needs }) {
  if (isSlow && !values.all) return 'it is slow, and needs --all';
  return needs && spawnSync('sh', ['-c', `command -v ${needs}`]).status ? `${needs} is not installed` : undefined;
}

const bench = openBench();
const results = [];
for (const file of chosen) {
  for (const row of [(await import(`./rows/${file}.mjs`)).default].flat()) {
    const reason = reasonToSkip(row);
    console.error(reason ? `skipping: ${row.work}: ${reason}` : `measuring: ${row.work}`);
    if (reason) continue;
    const rounds = Number(values.rounds ?? row.rounds ?? 9);
    const result = await measure(row, bench, rounds).catch((error) => console.error(error));
    results.push(result ?? { row, holds: false });
    // A run that is cut short still shows what it has measured.
    console.error(tableOf(results.slice(-1)).trimEnd().split('\n').at(-1));
  }
}
console.log(tableOf(results));
process.exit(results.every(({ holds }) => holds) ? 0 : 1);

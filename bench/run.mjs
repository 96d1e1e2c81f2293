// Usage: npm run bench [-- [--rounds N] [FILTER...]]. It runs the rows whose file name holds a FILTER.
import { readdirSync } from 'node:fs';
import { register } from 'node:module';
import { parseArgs } from 'node:util';
import { measure } from './harness/measure.mjs';
import { tableOf } from './harness/table.mjs';

register('./harness/plain-ts.mjs', import.meta.url);
const { openBench } = await import('./harness/bench.mjs');

const { values, positionals } = parseArgs({ options: { rounds: { type: 'string' } }, allowPositionals: true });
const files = readdirSync(new URL('rows', import.meta.url)).sort();
const chosen = files.filter((file) => positionals.length === 0 || positionals.some((part) => file.includes(part)));
if (chosen.length === 0 || !/^[1-9]\d*$/.test(values.rounds ?? '1')) {
  console.error(`usage: npm run bench -- [--rounds N] [FILTER...]\nrows: ${files.join(' ')}`);
  process.exit(2);
}

const bench = openBench();
const results = [];
for (const file of chosen) {
  for (const row of [(await import(`./rows/${file}`)).default].flat()) {
    console.error(`measuring: ${row.work}`);
    results.push(await measure(row, bench, Number(values.rounds ?? row.rounds ?? 9)));
  }
}
console.log(tableOf(results));
process.exit(results.every(({ holds }) => holds) ? 0 : 1);

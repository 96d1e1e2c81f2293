import assert from 'node:assert/strict';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Each gives a scenario of that size, whose last line of output is the size. */
const namedSteps = (count) => ({
  steps: [
    ...times(count, (n) => ({ name: `step-${n}`, local: `: ${n}` })),
    { when: 'steps.step_0.status === "ok"', print: `${count}` },
  ],
});

const hosts = (count) => ({
  hosts: Object.fromEntries(times(count, (n) => [`h${n}`, { tags: ['web'], variables: { slot: `s${n}` } }])),
  steps: [{ name: 'each', hosts: 'web', local: ': {slot}' }, { print: '${{ steps.each.results.length }}' }],
});

const filteredLines = (count) => ({
  steps: [
    { local: `seq -f 'line %g of a log' ${count}`, capture: { name: 'log', as: 'lines' } },
    { print: '${{ log.filter((line) => line.includes("log")).length }}' },
  ],
});

const loopItems = (count) => ({
  steps: [
    { local: `seq ${count}`, capture: { name: 'numbers', as: 'lines' } },
    { name: 'each', for_each: 'numbers', set: { last: '{item}' } },
    { print: '${{ steps.each.results.length }}' },
  ],
});

const linesAsJson = (count) => ({
  steps: [
    { local: `seq -f 'line %g of a log' ${count}`, capture: { name: 'log', as: 'lines' } },
    { print: '${{ toJson(log).split(",").length }}' },
  ],
});

const parsedItems = (count) => ({
  steps: [
    {
      local: `echo [; seq -s , -f '{ "id": %g, "ports": [80, 443] }' ${count}; echo ]`,
      capture: { name: 'items', as: 'json' },
    },
    { print: '${{ items.filter((item) => item.ports[0] === 80).length }}' },
  ],
});

const PRINTING_SITE = {
  site: { web: { variables: { slot: {}, workers: { type: 'integer', default: 4 } } } },
  steps: [{ hosts: 'web', max_parallel: 1, print: '{slot} {workers}' }, { print: '${{ inventory("web").length }}' }],
};

const foundFiles = (count) => ({
  server: { transport: 'local' },
  steps: [
    { local: 'mktemp -d', capture: 'folder' },
    { local: `seq -f '{folder}/file-%g.log' ${count} | xargs touch` },
    { name: 'logs', find: '{folder}', finally: [{ local: 'rm -r {folder}' }] },
    { print: '${{ steps.logs.paths.length }}' },
  ],
});

const figure = (count) => count.toLocaleString('en');

const row = (target, work, what, count, commandFor) => ({
  work: `CPU time to ${work} ${figure(count * 10)} ${what}, ${target === 'sh' ? 'shell' : 'Node'} bundle`,
  against: `${figure(count)} of them`,
  unit: 'ms',
  bar: 15,
  aim: 10,
  rounds: 1,
  async setUp(bench) {
    const side = async (size) => {
      const { argv, expected } = await commandFor(bench, size);
      return async () => {
        const { cpuMs, stdout } = await bench.runForCpu(argv);
        if (expected) assert.equal(stdout.trimEnd().split('\n').at(-1), expected);
        return cpuMs;
      };
    };
    return { scc: await side(count * 10), baseline: await side(count) };
  },
});

const building = (target, what, count, scenario) =>
  row(target, 'build', what, count, (bench, size) => {
    const source = join(mkdtempSync(join(bench.dir, 'row-')), 'scenario.json');
    writeFileSync(source, JSON.stringify(scenario(size), null, 1));
    return { argv: [...bench.scc, 'build', source, '--target', target, '-o', `${source}.bundle`] };
  });

const running = (target, what, count, scenario) =>
  row(target, 'run', what, count, async (bench, size) => ({
    argv: await bench.build(scenario(size), target),
    expected: `${size}`,
  }));

const SITE = {
  site: { web: { variables: { workers: { type: 'integer' }, slot: { pattern: 's[0-9]+' } } } },
  steps: [{ hosts: 'web', local: ': {slot} {workers}' }],
};

const INVENTORIES = {
  ini: (names) => ['[web:vars]', 'workers=4', '[web]', ...names.map((n) => `h${n} ansible_host=h${n}.test slot=s${n}`)],
  yaml: (names) => [
    'web:',
    '  vars:',
    '    workers: 4',
    '  hosts:',
    ...names.map((n) => `    h${n}:\n      ansible_host: h${n}.test\n      slot: s${n}`),
  ],
};

const reading = (target, format) =>
  row(target, 'read', `hosts of a site from ${format.toUpperCase()}`, 500, async (bench, size) => {
    const inventory = join(mkdtempSync(join(bench.dir, 'row-')), `hosts.${format}`);
    writeFileSync(inventory, `${INVENTORIES[format](times(size, (n) => n + 1)).join('\n')}\n`);
    const argv = [...(await bench.build(SITE, target)), '-i', inventory, '--list-hosts'];
    return { argv, expected: `  slot = "s${size}"` };
  });

const runningSite = (target, count) =>
  row(target, 'run', 'hosts from an inventory', count, async (bench, size) => {
    const inventory = join(mkdtempSync(join(bench.dir, 'row-')), 'hosts.ini');
    writeFileSync(inventory, ['[web]', ...times(size, (n) => `h${n} ansible_port=22 slot=s${n}`)].join('\n'));
    return {
      argv: [...(await bench.build(PRINTING_SITE, target)), '-i', inventory, '--no-preflight'],
      expected: `${size}`,
    };
  });

export default ['node', 'sh'].flatMap((target) => [
  building(target, 'named steps', 300, namedSteps),
  running(target, 'named steps', 300, namedSteps),
  running(target, 'hosts', 100, hosts),
  reading(target, 'ini'),
  reading(target, 'yaml'),
  runningSite(target, 500),
  running(target, 'filtered lines', 2000, filteredLines),
  running(target, 'loop items', 300, loopItems),
  running(target, 'lines as JSON', 2000, linesAsJson),
  running(target, 'items of parsed JSON', 300, parsedItems),
  running(target, 'found files', 1000, foundFiles),
]);

import { chmodSync, rmSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { lines, project, RUNTIMES } from '../support/project.ts';

const HOSTS = {
  w1: { host: 'deploy@10.0.0.1:2200', tags: ['web', "it's"] },
  'w-2': { host: '{prefix}.2', port: 2222, tags: ['web'], variables: { prefix: '10.0.0' } },
  db: { host: '[fe80::1]' },
};

const run = (target, scenario, args) => project({ 's.yaml': stringify(scenario) }).run(target, args);

describe.each(RUNTIMES)('%s', (target) => {
  test('inventory() describes the hosts that match, whatever --limit leaves', async () => {
    const selectors = ['all', 'db,web', 'web:!w1', 'w_2', '/^w/', '!web', 'nothing', 'db,nothing', ''];
    const steps = [
      { hosts: 'web', print: '${{ inventory("all") }} ${{ host.name }}' },
      { for_each: selectors, print: '{item}=${{ inventory(item).map(h => h.name).join(" ") }}' },
    ];
    const { stdout, stderr } = await run(target, { hosts: HOSTS, steps }, ['--limit', 'w-2']);
    const all = [
      { name: 'w1', tags: ['web', "it's"], address: '10.0.0.1', port: 2200 },
      { name: 'w-2', tags: ['web'], address: '10.0.0.2', port: 2222 },
      { name: 'db', tags: [], address: 'fe80::1', port: 22 },
    ];
    expect(lines({ stdout }), stderr).toEqual([
      `[w-2] ${JSON.stringify(all)} w-2`,
      ...['all=w1 w-2 db', 'db,web=db w1 w-2', 'web:!w1=w-2', 'w_2=w-2', '/^w/=w1 w-2', '!web=db'],
      ...['nothing=', 'db,nothing=db', '='],
    ]);
  });

  test("a provider's hosts come with what it printed, and are unknown in a dry run", async () => {
    const scenario = {
      providers: { pool: { checkout: 'printenv LISTING', checkin: 'true' } },
      env: { LISTING: '${{ toJson([{ ip: "10.0.0.7:2022", rack: { row: 4 }, name: "a" }]) }}' },
      steps: [
        { print: '${{ inventory("pool") }}' },
        { checkout: 'pool' },
        { print: '${{ inventory("pool") }}' },
        { checkin: 'pool' },
        { print: '${{ inventory("pool") }} ${{ inventory("all") }}' },
      ],
    };
    const real = await run(target, scenario);
    expect(lines(real), real.stderr).toEqual([
      '[]',
      '[{"ip":"10.0.0.7:2022","rack":{"row":4},"name":"a","tags":["pool"],"address":"10.0.0.7","port":2022}]',
      '[] []',
    ]);
    const planned = await run(target, scenario, ['--dry-run']);
    expect(planned.stdout + planned.stderr).toContain('<unknown: the inventory>');
  });
});

test('a shell bundle works out a list once, however many hosts ask for it', async () => {
  const folder = project({
    's.yaml': `
      site: { web: {} }
      steps:
        - hosts: web
          max_parallel: 2
          print: \${{ inventory("web").length }} \${{ inventory("!web").length }}
    `,
    'bin/awk': '#!/bin/sh\necho >>"$SCRATCH/started"\nPATH=${PATH#*:} exec awk "$@"\n',
  });
  chmodSync(folder.path('bin/awk'), 0o755);
  const command = await folder.command('sh');
  const awksFor = async (count) => {
    const env = { PATH: `${folder.path('bin')}:${process.env.PATH}` };
    const run = await folder.spawn([...command, '-q', '-i', `w[1:${count}],`], { env }).done;
    expect(
      lines(run).map((line) => line.replace(/^\S+ /, '')),
      run.stderr,
    ).toEqual(Array(count).fill(`${count} 0`));
    const started = `${folder.scratch}/started`;
    const { size } = statSync(started);
    rmSync(started);
    return size;
  };
  expect(await awksFor(12)).toBe(await awksFor(4));
});

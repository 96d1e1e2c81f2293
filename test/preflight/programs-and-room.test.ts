import { mkdirSync, statfsSync, truncateSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { TARGETS } from '../support/project.ts';
import { errorsOf, fleet, rowsOf, TOUCH, unknownOf, without } from './support.ts';

const CLONE = { git: { url: '/srv/shop.git', destination: '{env:SCRATCH}/shop' } };

/** It takes no room. */
function makeSparseFile(path, bytes) {
  writeFileSync(path, '');
  truncateSync(path, Math.round(bytes));
}

describe.each(TARGETS)('%s', (target) => {
  test('a missing program is a fault, unless an earlier step may install it', async () => {
    const bare = without('git', 'tar', 'curl', 'wget');
    const site = await fleet(
      { full: {}, bare, installs: bare, late: bare, skips: bare, beside: bare },
      {
        steps: [
          {
            hosts: ['full', 'bare'],
            steps: [
              { remote: TOUCH },
              CLONE,
              { sftp_copy: { source: 'site', destination: '{env:SCRATCH}/site' } },
              { wait_for: { url: 'http://localhost/' } },
            ],
          },
          { hosts: 'installs', steps: [{ remote: './install-tools' }, CLONE] },
          { hosts: 'late', steps: [CLONE, { remote: './install-tools' }] },
          { hosts: 'skips', steps: [{ name: 'tools', remote: './install-tools' }, CLONE] },
          { hosts: 'beside', parallel: [CLONE, { remote: './install-tools' }] },
        ],
      },
      { 'site/index.html': 'hello' },
    );
    const run = await site.run(target, ['--preflight', '--skip', 'tools']);
    expect(run.code).toBe(2);
    expect(rowsOf(run)[0]).toBe('full ok - ok ok -');
    expect(errorsOf(run)).toEqual([
      'bare: the program git is not installed',
      'bare: the program tar is not installed',
      'bare: the program curl or wget is not installed',
      'late: the program git is not installed',
      'skips: the program git is not installed',
    ]);
    expect(unknownOf(run)).toEqual([
      'installs: the program git is not installed, but an earlier step may change that',
      'beside: the program git is not installed, but an earlier step may change that',
    ]);
    expect(site.touched()).toEqual([]);
  });

  test('uploads are added up against the free room', async () => {
    const copy = (source, destination, options) => ({
      sftp_copy: { source, destination: `{env:SCRATCH}/${destination}`, embed: false, ...options },
    });
    const site = await fleet(
      { one: {}, two: {}, twice: {}, excluded: {}, cleans: {}, built: {}, named: {}, archive: {} },
      {
        steps: [
          { hosts: 'one', ...copy('big/half', "it's\nnew/") },
          { hosts: 'two', steps: [copy('big/half', 'a'), copy('big', 'b')] },
          { hosts: 'twice', steps: [copy('big/half', 'a'), copy('big/half', 'a')] },
          { hosts: 'excluded', steps: [copy('big/half', 'a'), copy('big', 'b', { exclude: ['half'] })] },
          { hosts: 'cleans', steps: [{ remote: 'rm -r {env:SCRATCH}/old' }, copy('huge', "it's\nnew/")] },
          { local: 'touch built' },
          { hosts: 'built', ...copy('built', 'a') },
          { hosts: 'named', steps: [{ remote: 'echo a', capture: 'name' }, copy('huge', '{name}')] },
          { hosts: 'archive', unarchive: { source: 'huge', destination: '{env:SCRATCH}/a', embed: false } },
        ],
      },
    );
    const { bavail, bsize, blocks } = statfsSync(site.scratch);
    mkdirSync(site.path('big'));
    makeSparseFile(site.path('big/half'), bavail * bsize * 0.6);
    makeSparseFile(site.path('huge'), Math.max(blocks * bsize * 2, 2 ** 42));

    const run = await site.run(target, ['--preflight']);
    expect(rowsOf(run).map((row) => row.replace(/ .* (\S+) -$/, ' $1'))).toEqual([
      'one ok',
      'two failed',
      'twice ok',
      'excluded ok',
      'cleans unknown',
      'built unknown',
      'named unknown',
      'archive failed',
    ]);
    expect(errorsOf(run)).toEqual([
      expect.stringMatching(/^two: \d+ MiB must go to \S+\/b, and \/\S* has \d+ MiB free after the other uploads$/),
      expect.stringMatching(/^archive: \d+ MiB must go to \/var\/tmp, and /),
    ]);
    expect(unknownOf(run)).toEqual([
      expect.stringMatching(
        /^cleans: \d+ MiB must go to \S+\/it's\?new\/huge, .*, but an earlier step may change that$/,
      ),
      expect.stringMatching(/^built: the size of an upload is not known yet: cannot find built/),
      expect.stringMatching(/^named: the upload at s.json:\d+ is known only in the run$/),
    ]);
    expect(run.code).toBe(2);
  });
});

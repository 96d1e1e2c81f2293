import { describe, expect, test } from 'vitest';
import { TARGETS } from '../support/project.ts';
import { staged, tolerated } from './staged.ts';

const withValue = (before, steps, files) =>
  staged(before, steps, files, { variables: { defined: { value: '{env:VALUE}' } } });

describe.each(TARGETS)('%s', (target) => {
  test('a value stays text in every field', async () => {
    const VALUE = `-n a'b"c $(touch ran) \`touch ran\` $1 & \\t %s * [x] {y} é`;
    const p = withValue('mkdir src && echo a >src/a && tar -C src -cf a.tar a && printf "old\\n" >conf', [
      { file: { path: 'made/{value}', state: 'directory' } },
      { file: { path: 'made/link', state: 'link', target: '{value}' } },
      { unarchive: { source: 'a.tar', remote: true, destination: 'made/{value}' } },
      { download: { url: 'file://{env:SCRATCH}/src/a', destination: 'made/{value}/b' } },
      { secret: { path: 'made/{value}/c' } },
      { release: { source: 'made/{value}', remote: true, root: '{value}', name: 'v1', shared: ['{value}'] } },
      { edit: { path: 'conf', replace: '(old)', with: '{value}', validate: 'grep -qxF -- {value} "$1"' } },
      { edit: { path: 'conf', ini: { key: 'key', value: '{value}' } } },
      { read: { path: 'made/{value}/b' }, capture: 'text' },
      { name: 'seen', stat: { path: 'made/link' } },
      { name: 'found', find: { path: 'made/{value}' } },
      { assert: 'text === "a" && steps.seen.target === value && steps.found.paths.length === 3' },
    ]);
    expect(await p.run(target, [], { env: { VALUE } })).toMatchObject({ code: 0, errors: [] });
    const state = p.state();
    expect(state).toContain(`conf 644 ${JSON.stringify(`${VALUE}\nkey = ${VALUE}\n`)}`);
    expect(state).toContain(`made/${VALUE}/b 644 "a\\n"`);
    expect(state).toContain(`${VALUE}/releases/v1/${VALUE} -> ../../shared/${VALUE}`);
    expect(state.filter((line) => /(^|\/)ran /.test(line))).toEqual([]);
  });

  test('an empty value fails the step, and removes nothing', async () => {
    const absent = (fields) => ({ edit: { path: 'conf', state: 'absent', ...fields } });
    const steps = [
      { file: { path: 'www/{value}', state: 'absent' } },
      { file: { path: '{value}', state: 'absent' } },
      { sftp_copy: { source: 'site', destination: 'www/{value}', delete: true } },
      { sftp_copy: { source: 'site', destination: '{value}', delete: true } },
      { sftp_copy: { source: 'site/{value}', destination: 'www', delete: true } },
      absent({ line: '{value}' }),
      absent({ match: '^{value}' }),
      absent({ marker: '{value}' }),
      absent({ ini: { section: 's', key: '{value}' } }),
      absent({ ini: { section: '{value}', key: 'a' } }),
      { edit: { path: 'conf', block: '{value}' } },
      { edit: { path: 'conf', replace: '{value}.*', with: '' } },
      { release: { source: 'site', root: 'www/{value}', keep: 1 } },
      { release: { source: 'site', root: 'www', shared: ['{value}'] } },
      { release: { source: 'site', root: 'www', keep: '{value}' } },
      { release: { source: '{value}', root: 'www' } },
      { find: { path: 'www/{value}' } },
      { find: { path: 'www', pattern: '{value}*' } },
      { find: { path: 'www', older_than: '{value}' } },
      { download: { url: 'file://{env:SCRATCH}/www/mine', destination: 'conf', sha256: '{value}' } },
    ];
    const p = withValue(
      'mkdir -p www/releases/old && touch www/mine && printf "a=1\\n\\n[s]\\nb=2\\n# BEGIN scc\\nc\\n# END scc\\n" >conf',
      steps.map(tolerated),
      { 'site/a': 'a' },
    );
    const before = p.state();
    const { errors, said } = await p.run(target, [], { env: { VALUE: '' } });
    expect([errors, said]).toEqual([steps.map(() => expect.stringContaining('empty')), []]);
    expect(p.state()).toEqual(before);
  });
});

import { expect, test } from 'vitest';
import { project } from '../support/project.ts';

const SCENARIO = `
  variables:
    required:
      text: {}
      count: { type: integer }
      ratio: { type: number }
    defined:
      settings: '{"port": 80}'
  steps:
    - print: \${{ parseJson(settings).port / 3 }} is known at build time
    - print: \${{ text.localeCompare("a") }}
    - local: echo {}
      capture: { name: state, as: toml }
    - print: \${{ state.up }} \${{ parseYaml(text) }}
    - print: \${{ count / 2 }}
    - print: \${{ ratio * 2 }}
    - print: \${{ text.replace(/\\p{L}/u, "") }}
`;

test('check and build refuse what a shell cannot do, each at its line', async () => {
  const folder = project({ 's.yaml': SCENARIO });
  const checked = await folder.check(['--target', 'sh']);
  await expect(checked.stderr).toMatchFileSnapshot('messages.txt');
  const built = await folder.scc(['build', 's.yaml', '--target', 'sh']);
  expect([checked.code, built.code, folder.exists('dist/s.sh')]).toEqual([2, 2, false]);
  expect(built.stderr).toBe(checked.stderr);
  expect((await folder.check(['--target', 'node'])).code).toBe(0);
});

import { expect, test } from 'vitest';
import { lines, runYaml, TARGETS } from '../support/project.ts';

test.each(TARGETS)('`return` ends a command, and `local` declares a variable (%s)', async (target) => {
  const run = await runYaml(
    target,
    `
    steps:
      - local: test -d / && return; echo went on
      - local: local word=kept; echo "$word"
      - { name: three, local: { command: return 3, ok_codes: 3 } }
      - print: \${{ steps.three.exit_code }}
    `,
    ['-q'],
  );
  expect(run).toMatchObject({ code: 0, stderr: '' });
  expect(lines(run)).toEqual(['kept', '3']);
});

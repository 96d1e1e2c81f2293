import { describe, expect, test } from 'vitest';
import { NODE_TARGETS, project, runYaml } from '../support/project.ts';

describe.each(NODE_TARGETS)('%s', (target) => {
  test('typed values flow from inputs and captures into commands', async () => {
    const { code, stdout, stderr } = await runYaml(
      target,
      `
      variables:
        required:
          replicas: { type: integer, default: 2 }
        defined:
          version: 1.10
          empty: ""
          total: \${{ replicas * 3 }}
      steps:
        - name: list-apps
          local: "echo '[{name: web, up: false, id: 12345678901234567890}, {name: db, up: true}]'"
          capture: { name: all-apps, as: yaml }
        - for_each: all_apps.filter(app => !app.up)
          when: total > 5 && env.FROZEN !== "yes"
          local: echo \${{ item.id }} {version} \${{ range(3)[0x2] }} $(( {total} + 1 )) \${{ range(2) }} \${{ optional(empty) }}/x
        - print: \${{ steps["list-apps"].outputs["all-apps"].map(({ name }) => uppercase(name)).sort().join() }}
        - assert: uuid().length === 36
        - local: echo /srv/\${{ all_apps[0].folder }}
      `,
    );
    expect(stdout).toBe('12345678901234567890 1.10 2 7 0 1 /x\nDB,WEB\n');
    expect(stderr).toContain('`all_apps[0].folder` has no value');
    expect(code).toBe(1);
  });
});

test('TypeScript is loaded only for a real expression', async () => {
  const files = project({
    'plain.yaml': 'steps:\n  - print: "{uppercase:hostname} ${{ env.HOME }} {now:YYYY}"\n    when: true\n',
    'real.yaml': 'steps:\n  - print: ${{ hostname.length + 1 }}\n',
    'watch.cjs': `
      const fs = require('node:fs');
      const { readFileSync } = fs;
      fs.readFileSync = (file, ...rest) => {
        if (/typescript.cjs/.test(file)) console.log('loaded');
        return readFileSync(file, ...rest);
      };
    `,
  });
  const loads = async (name) => {
    const { code, stdout } = await files.scc(['check', name], { env: { NODE_OPTIONS: '--require ./watch.cjs' } });
    expect(code).toBe(0);
    return stdout.includes('loaded');
  };
  expect([await loads('plain.yaml'), await loads('real.yaml')]).toEqual([false, true]);
});

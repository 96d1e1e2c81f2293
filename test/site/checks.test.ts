import { expect, test } from 'vitest';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.ts';
import { check } from '../../src/index.ts';
import { project } from '../support/project.ts';
import { SHOP } from './support.ts';

const diagnosticsOf = async (files, options = {}) =>
  (await check('s.yaml', { cwd: project(files).dir, ...options })).diagnostics;

const SITE = `
  site:
    all: { variables: { zone: { optional: true } } }
    web: { variables: { workers: { type: integer }, size: { choices: [small, large] } } }
    lb: {}
  steps:`;

test.each([
  ['{ hosts: web, print: "${{ workers * 2 }} {optional:zone}" }', []],
  ['{ hosts: "lb:&web", print: "{workers}" }', []],
  [`{ hosts: all, when: 'host.tags.includes("web")', print: "{workers}" }`, []],
  [`{ hosts: web, when: 'zone !== undefined', print: "{zone}" }`, []],
  [`{ hosts: lb, print: '\${{ inventory("web,!lb").map(h => h.port + 1).join(",") }}' }`, []],
  ['{ hosts: wbe, print: x }', ['E141']],
  ['{ hosts: "w*", print: x }', ['E141']],
  ['{ hosts: "all,!/^w/", print: x }', ['E141']],
  ['{ hosts: "web,!web", print: x }', ['E522']],
  ['{ hosts: web, print: "{wrokers}" }', ['E500']],
  ['{ hosts: web, print: "{zone}" }', ['E511']],
  ['{ hosts: lb, print: "{workers}" }', ['E142']],
  [`{ hosts: all, when: 'host.name === "w1"', print: "{workers}" }`, ['E142']],
  [`{ hosts: all, when: 'host.tags.includes("canary")', print: "{workers}" }`, ['E142']],
  ['{ hosts: web, print: "${{ size * 2 }}" }', ['E421']],
  [`{ print: '\${{ inventory("web")[0].adress }}' }`, ['E424']],
  [`{ print: '\${{ inventory("wbe").length }}' }`, ['E141']],
  ['{ remote: "true" }', ['E525']],
])('with no host known, %s gives %j', async (step, codes) => {
  const found = await diagnosticsOf({ 's.yaml': `${SITE}\n    - ${step}` });
  expect(found.map(({ code }) => code)).toEqual(codes);
});

test('the messages about a contract', async () => {
  const scenarios = [
    `
    variables: { defined: { port: 80 } }
    hosts: { fixed: {} }
    site:
      two words: {}
      web:
        min: 3
        max: 2
        variables:
          port: { optional: true }
          key: { secret: true, default: written-out }
          size: { choices: [a], default: "{port}" }
          ansible_user: {}
          picked: { file_picker: true }
      db: { variables: { picked: { type: integer } } }
    steps:
      - { hosts: wbe, print: x }
      - { hosts: "w*", print: x }
      - { hosts: db, print: "{size}" }
    `,
    'site: {}\nsteps: [print: x]',
    'variables: { required: { n: {} } }\nsite: { web: { variables: { m: { type: integer, default: "{n}" } } } }\nsteps: [print: x]',
    `site: {${Array.from({ length: 65 }, (_, n) => `g${n}: {}`)}}\nsteps: [print: x]`,
  ];
  const found = [];
  for (const scenario of scenarios) found.push(...(await diagnosticsOf({ 's.yaml': scenario })));
  found.push(
    ...(await diagnosticsOf(
      { 's.yaml': SHOP, 'h.ini': '[web]\nw1 wrokers=1 domain=a\n[bl]\ngate\n' },
      { inventories: ['h.ini'] },
    )),
  );
  await expect(renderDiagnostics(found)).toMatchFileSnapshot('messages.txt');
});

test('a build names each file that a host chooses and the bundle does not carry', async () => {
  const p = project({
    's.yaml': `
      variables: { defined: { kind: plain } }
      site: { web: { variables: { kind: { default: plain } } } }
      steps:
        - { hosts: web, sftp_copy: { source: "conf/{kind}", destination: /tmp/a } }
        - { hosts: web, sftp_copy: { source: "conf/\${{ host.name }}", destination: /tmp/b } }
        - { hosts: web, when: 'host.tags.includes("canary")', sftp_copy: { source: conf/canary, destination: /tmp/c } }
    `,
    'conf/plain': '',
    'conf/canary': '',
  });
  const { stderr } = await p.scc(['build', 's.yaml']);
  expect(stderr).toContain("conf/{kind}: it depends on the site's variable `kind`");
  expect(stderr).toContain('it depends on the host');
  expect(stderr).toMatch(/embedded:\n +conf\/canary/);
});

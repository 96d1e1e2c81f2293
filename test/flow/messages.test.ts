import { expect, test } from 'vitest';
import * as catalogue from '../../src/compiler/diagnostics/catalogue/flow.ts';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.ts';
import { compiler } from './support.ts';

const SCENARIOS = {
  'unknown names': `
    variables:
      defined: { release: "1", early: "{made}" }
    steps:
      - local: echo {relaese} {nothing_like_it}
      - { name: build, set: { made: 1 } }
      - print: \${{ steps.biuld.status }} \${{ steps.other.status }} \${{ toJson(steps) }}
      - print: \${{ loop.index }} \${{ error.message }} \${{ host.name }} {attempt} \${{ result.stdout }}
  `,
  'out of scope': `
    hosts:
      web: { variables: { slot: a } }
    steps:
      - print: "{later} \${{ steps.last.status }}"
      - { for_each: [1], steps: [{ name: inner, set: { each: 1 } }] }
      - { hosts: web, set: { mine: 1 } }
      - { variables: { own: 1 }, sequence: table }
      - print: "{each} {mine} {slot}"
      - print: "{own} {inside} {elsewhere}"
      - print: "{optional:each} \${{ steps.inner.status }}"
      - { name: last, set: { later: 1 } }
    sequences:
      table:
        private: true
        steps: [{ set: { inside: "{own}" } }]
      other:
        steps: [{ set: { elsewhere: 1 } }]
  `,
  'values that are lost': `
    hosts: { a: {} }
    variables: { defined: { mode: plain } }
    steps:
      - set: { total: 0, is_up: true }
      - { for_each: [1, 2], set: { total: "\${{ total + item }}" } }
      - { hosts: a, steps: [{ set: { is_up: false } }, { print: "{is_up}" }] }
      - sequence: choose
      - print: "{total} {is_up} {mode}"
    sequences:
      choose: { private: true, steps: [{ set: { mode: fancy } }] }
  `,
  cycles: `
    variables:
      required:
        first: { default: "{second}" }
      defined:
        second: "{env:THIRD}"
        itself: "{itself}"
    env:
      THIRD: "{first}"
    hosts:
      a: { jump: b }
      b: { jump: a }
    steps:
      - print: "{first}"
  `,
  conditions: `
    variables:
      required:
        keep: { type: boolean }
        note: { optional: true }
    steps:
      - name: save
        when: keep
        local: mktemp
        capture: backup
        else: [{ set: { reason: none } }]
      - local: cp {backup} {note}
      - print: "{reason} \${{ steps.save.stdout }}"
  `,
  failures: `
    steps:
      - name: probe
        local: cat VERSION
        capture: version
        allow_failure: true
        on-fail: [{ set: { broken: true } }]
      - print: "{version} {broken} \${{ steps.probe.outputs.version }}"
      - local: mktemp
        capture: work
        retry:
          attempts: 2
          on_retry: [{ print: "{work}" }]
      - local: readlink current
        capture: previous
        on-fail: [{ print: "{previous}" }]
        finally: [{ print: "{previous} \${{ error.message }}" }]
      - retry: 2
        steps:
          - print: "{count}"
          - set: { count: 1 }
    finally:
      - local: rm -r {work}
  `,
  branches: `
    steps:
      - parallel:
          - { name: a, local: date, capture: x }
          - { name: b, print: "{x} {y} \${{ steps.a.stdout }}" }
          - { name: c, set: { x: 1, y: 2 } }
  `,
  hosts: `
    hosts:
      web1: { tags: [web], variables: { slot: a } }
      web2: { tags: [web] }
      db: {}
    providers:
      pool: { checkout: "true" }
    steps:
      - { hosts: [wbe, "!cache"], remote: uptime }
      - { hosts: "/web(/", remote: uptime }
      - { hosts: [db, "!db"], remote: uptime }
      - { hosts: pool, remote: uptime }
      - { hosts: web, remote: "echo {slot}", capture: seen }
      - { hosts: all, remote: "echo {seen}" }
      - remote: uptime
  `,
  secrets: `
    server: { host: example.org }
    variables:
      required:
        key: { secret: true }
      defined:
        header: "Key: \${{ key }}"
    steps:
      - remote_sudo: [login, "{header}", "{env:API_TOKEN}"]
  `,
  'a public sequence that needs a host': `
    hosts: { web: {} }
    steps:
      - { hosts: web, sequence: deploy }
    sequences:
      deploy:
        steps: [{ remote: "echo \${{ host.name }}" }]
  `,
  'habits from Ansible': `
    steps:
      - { name: config, local: make }
      - { when: config.changed || True, print: "\${{ inventory_hostname }}" }
      - { when: steps.config.changed || os == linux, print: reload }
  `,
  'facts before any step': `
    server: { transport: local }
    variables: { defined: { early: "\${{ facts.arch }}" } }
    steps: [{ print: "{early}" }]
  `,
  'secrets in files and in the log of sudo': `
    server: { transport: local }
    variables:
      required: { db: { type: object, properties: { key: { secret: true } } } }
    steps:
      - write: { content: "\${{ db.key }}", destination: key }
      - remote_sudo: [login, "\${{ db.key }}"]
  `,
  'delegates that are not one host': `
    hosts: { a: { tags: [lb] }, b: { tags: [lb] } }
    steps:
      - { hosts: a, delegate: lb, remote: "true" }
      - { hosts: a, delegate: [], remote: "true" }
  `,
  warnings: `
    variables:
      required: { asked: {} }
      defined: { idle: 1, spliced: -v }
    steps:
      - { remote: "ls {spliced}", variables: { spare: 1 } }
      - remote: uptime
  `,
};

test('every message reads as it should', async () => {
  const compile = compiler();
  let text = '';
  for (const [title, yaml] of Object.entries(SCENARIOS)) {
    text += `===== ${title}\n\n${renderDiagnostics((await compile(yaml)).diagnostics)}\n`;
  }
  await expect(text).toMatchFileSnapshot('messages.txt');
  expect(Object.values(catalogue).filter(({ code }) => !text.includes(`[${code}]`))).toEqual([]);
});

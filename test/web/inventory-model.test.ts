import { expect, test } from 'vitest';
import { openScenario } from '../../src/ui/model/scenario/scenario.ts';
import { project } from '../support/project.ts';

const HOSTS = '[web]\nw1 ansible_host=192.0.2.1 ansible_user=ada ansible_port=2222\nw2\n[lb]\ngate\n';

async function opened(scenario, hosts = HOSTS) {
  const files = project({ 's.yaml': scenario, 'hosts.ini': hosts });
  return openScenario({ file: files.path('s.yaml'), inventories: [files.path('hosts.ini')] });
}

test("a site's inventory gives its hosts, and its groups with what the site asks of them", async () => {
  const { inventory } = await opened(`
    site: { web: { min: 2, description: Serves }, lb: {}, spare: { min: 0 } }
    steps: [{ hosts: web, print: hi }]
  `);
  expect(inventory).toMatchObject({ kind: 'site', vault: undefined, template: expect.stringContaining('[web]') });
  expect(inventory.hosts[0]).toEqual({ name: 'w1', address: 'ada@192.0.2.1:2222', groups: ['web'] });
  expect(inventory.groups).toEqual([
    { name: 'web', hostCount: 2, contract: 'Serves (hosts: 2 or more)' },
    { name: 'lb', hostCount: 1, contract: '(hosts: 1 or more)' },
    { name: 'spare', hostCount: 0, contract: '(hosts: 0 or more)' },
  ]);
});

test("a playbook's inventory gives its hosts, or its faults with their lines", async () => {
  const playbook = '- hosts: web\n  tasks: [{ debug: { msg: hi } }]\n';
  const { inventory } = await opened(playbook);
  expect([
    inventory.kind,
    ...inventory.hosts.map(({ name, address, groups }) => `${name} ${address} ${groups}`),
  ]).toEqual(['playbook', 'w1 192.0.2.1 web', 'w2 w2 web', 'gate gate lb']);
  const broken = await opened(playbook, '[web]\nw1\n[web:nonsense]\n');
  expect(broken.program).toBeUndefined();
  expect(broken.diagnostics).toContainEqual(
    expect.objectContaining({ severity: 'error', file: expect.stringMatching(/hosts\.ini$/), line: 3 }),
  );
});

import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectAsAnsible, hasAnsible, playbook } from './support.ts';

const STEADY =
  `system kernel kernel_version machine architecture userspace_bits nodename hostname machine_id fqdn domain
  user_id user_uid user_gid user_gecos user_dir user_shell effective_user_id python_version python
  distribution distribution_version distribution_major_version distribution_release os_family lsb pkg_mgr service_mgr
  dns cmdline selinux apparmor fips ssh_host_key_rsa_public ssh_host_key_rsa_public_keytype
  processor processor_count processor_cores processor_vcpus processor_nproc memtotal_mb swaptotal_mb product_name
  default_ipv4 default_ipv6 virtualization_type virtualization_role is_chroot`.split(/\s+/);

test.skipIf(!hasAnsible)("this machine's facts are Ansible's, under both spellings", async () => {
  const { left } = await expectAsAnsible(
    {
      'site.yml': `
- hosts: all
  gather_facts: false
  environment: { SEEN: "a=b\\nc" }
  tasks:
    - { setup: { gather_subset: ["!all", "!min", user] }, register: narrow }
    - { setup: { gather_subset: "!all", filter: "*_family" }, register: filtered }
    - setup: { fact_path: "{{ playbook_dir }}/facts" }
    - template: { src: facts.j2, dest: "{{ out }}/facts", mode: "0644" }
`,
      'facts/ini.fact': '[Shop]\nPort = 80\n',
      'facts/script.fact': `#!/bin/sh\necho '{"ratio": 1.0}'\n`,
      'templates/facts.j2': `
${STEADY.map((name) => `${name} {{ ansible_${name} | default('none') | to_json(sort_keys=true) }}`).join('\n')}
{{ ansible_facts.os_family }} {{ ansible_facts['lo'].ipv4 | dictsort }} {{ ansible_env.SEEN }} {{ ansible_date_time | sort }}
{{ ansible_local | dictsort }} {{ ansible_facts.ansible_local | length }} {{ ansible_date_time.tz_offset }}
{{ (ansible_mounts | selectattr('mount', 'eq', '/') | first) | dictsort | rejectattr(0, 'search', 'available|used') | list }}
{{ narrow.ansible_facts | sort }} {{ filtered.ansible_facts }}`,
    },
    [],
    { before: (site) => chmodSync(site.path('facts/script.fact'), 0o755) },
  );
  expect(left.facts.text).toContain('system "Linux"');
  expect(left.facts.text).toContain("[('ini', {'Shop': {'port': '80'}}), ('script', {'ratio': 1.0})]");
});

test('only the facts that may be read are gathered, and one that is missing is never merely undefined', async () => {
  const site = playbook({
    'site.yml': `
- hosts: all
  fact_path: "{{ playbook_dir }}/facts"
  ignore_errors: true
  tasks:
    - debug: { msg: "system {{ ansible_facts['system'] }}" }
    - debug: { msg: "{{ ansible_lvm | default('none') }}" }
    - { debug: {}, when: ansible_facts.devices is defined }
    - copy: { content: "{{ '{{' }} ANSIBLE_FQDN | default('') }}", dest: "{{ out }}/upper", mode: "0644" }
    - copy: { content: "{{ lookup('file', out ~ '/upper') | lower }}", dest: "{{ out }}/later.j2", mode: "0644" }
    - debug: { msg: "{{ lookup('template', out ~ '/later.j2') }}" }
`,
    'facts/touch.fact': '#!/bin/sh\ntouch "$0.ran"\n',
  });
  chmodSync(site.path('facts/touch.fact'), 0o755);
  const { stdout, stderr } = await site.withScc();
  expect(stdout + stderr).toContain('system Linux');
  expect(stderr).toContain('scc does not gather the fact `ansible_lvm`');
  expect(stderr).toContain('scc does not gather the fact `ansible_devices`');
  expect(stderr).toContain('the fact `ansible_fqdn` was not gathered');
  expect(site.exists('facts/touch.fact.ran')).toBe(false);
});

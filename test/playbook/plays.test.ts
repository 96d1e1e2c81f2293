import { describe, expect, test } from 'vitest';
import { expectAsAnsible, hasAnsible } from './support.ts';
import { logOf, ownName, say } from './trace.ts';

describe.skipIf(!hasAnsible)('as Ansible runs it', () => {
  test('handlers run in the order of their definition, once for each flush', async () => {
    const ran = await expectAsAnsible({
      [ownName()]: `
        - hosts: all
          gather_facts: false
          vars: { word: named }
          pre_tasks:
            - { ${say('pre')}, notify: second }
          roles:
            - { role: web, when: is_wanted | default(true) }
          tasks:
            - { ${say('one')}, notify: [second, topic, "web : reload", named at run time, shared] }
            - { ${say('same')}, changed_when: false, notify: never }
            - { fail: , changed_when: true, ignore_errors: true, notify: never }
            - { ${say('{{ item }}')}, loop: [x, y], changed_when: item == 'y', notify: "for {{ item }}" }
            - block:
                - { ${say('in block')} }
              notify: included
            - { meta: flush_handlers, when: false }
            - { ${say('before flush')} }
            - meta: flush_handlers
            - { ${say('after flush')} }
            - { include_role: { name: late }, loop: [1, 2] }
            - { include_role: { name: late }, loop: [2] }
          post_tasks:
            - { ${say('post')}, notify: imported }
          handlers:
            - { name: first, ${say('first')}, listen: topic }
            - { name: second, ${say('second')}, notify: [third, earlier] }
            - { name: third, ${say('third')} }
            - { name: third, ${say('third again')} }
            - { name: never, ${say('never')} }
            - { name: "{{ word }} at run time", ${say('named')} }
            - { listen: [topic], ${say('unnamed')} }
            - { name: shared, ${say('shared of play')} }
            - { name: for x, ${say('for x')} }
            - { name: for y, ${say('for y')} }
            - { name: included, include_tasks: more.yml }
            - import_tasks: imported.yml
      `,
      'more.yml': `- { ${say('more')} }`,
      'imported.yml': `- { name: imported, ${say('imported')} }`,
      'roles/web/tasks/main.yml': '[]',
      'roles/web/handlers/main.yml': `
        - { name: earlier, ${say('earlier')} }
        - { name: reload, ${say('reload in {{ role_name }}')} }
        - { name: shared, ${say('shared of role')} }
      `,
      'roles/late/tasks/main.yml': `- { ${say('late')}, notify: of late }`,
      'roles/late/handlers/main.yml': `- { name: of late, ${say('of late')} }`,
    });
    expect(logOf(ran).slice(0, 3)).toEqual(['pre', 'second', 'third']);
  });

  test('blocks, includes, imports, roles and tags', async () => {
    const ran = await expectAsAnsible(
      {
        'site.yml': `
          - hosts: all
            gather_facts: false
            environment: { OUTER: play, BOTH: play }
            module_defaults: { shell: { chdir: /usr } }
            roles:
              - web
              - web
              - { role: web, label: other }
              - { role: db, tags: unwanted }
              - { role: twice }
              - { role: twice }
            tasks:
              - block:
                  - block:
                      - { name: breaks, shell: exit 7 }
                      - { ${say('never')} }
                    always:
                      - { ${say('inner always')} }
                rescue:
                  - { ${say('rescued {{ ansible_failed_task.name }} {{ ansible_failed_result.rc }}')} }
                always:
                  - { ${say('$OUTER $BOTH $PWD', 'shell')}, environment: { BOTH: task } }
              - block:
                  - set_fact: { is_open: false }
                  - { ${say('never')} }
                when: is_open | default(true)
              - { import_tasks: closes.yml, when: is_shut is undefined, vars: { word: imported } }
              - { include_tasks: closes.yml, when: true, vars: { word: included } }
              - { include_tasks: "{{ item }}.yml", loop: [nested, nested], loop_control: { index_var: at } }
              - { include_tasks: { file: nested.yml, apply: { tags: unwanted } }, vars: { at: 9 } }
              - { include_tasks: nested.yml, when: false }
              - include_tasks: counts.yml
              - { include_role: { name: web, tasks_from: extra }, vars: { label: included } }
              - { import_role: { name: db } }
              - { include_role: { name: db, allow_duplicates: false } }
              - { include_role: { name: db, allow_duplicates: false } }
              - { ${say('{{ item.word }}')}, loop: [{ word: x }, {}, { word: never }], ignore_errors: true }
              - { ${say('never')}, tags: never }
              - { ${say('never')}, tags: [always, unwanted] }
              - { meta: end_host, when: false }
              - meta: end_play
              - { ${say('never')} }
        `,
        'closes.yml': `
          - { ${say('{{ word }}')} }
          - set_fact: { is_shut: true }
          - { ${say('{{ word }} goes on')} }
        `,
        'nested.yml': `- { ${say('nested {{ at }}')} }`,
        'counts.yml': `
          - set_fact: { count: "{{ count | default(0) | int + 1 }}" }
          - { include_tasks: counts.yml, when: count | int < 3 }
        `,
        'roles/base/tasks/main.yml': `- { ${say('base')} }`,
        'roles/web/meta/main.yml': 'dependencies: [base]',
        'roles/web/tasks/main.yml': `- { ${say("web {{ label | default('plain') }}")} }`,
        'roles/web/tasks/extra.yml': `- { ${say('extra {{ label }}')} }`,
        'roles/db/meta/main.yml': 'dependencies: [base]',
        'roles/db/tasks/main.yml': `- { ${say('db')} }`,
        'roles/twice/meta/main.yml': 'allow_duplicates: true',
        'roles/twice/tasks/main.yml': `- { ${say('twice')} }`,
      },
      ['--skip-tags', 'unwanted'],
    );
    expect(logOf(ran)).toContain('play task /usr');
    expect(logOf(ran)).not.toContain('never');
  });

  test('a failed host drops out, and batches go on until too many have', async () => {
    const ran = await expectAsAnsible({
      [ownName()]: `
        - hosts: all
          gather_facts: false
          force_handlers: true
          tasks:
            - { debug: , changed_when: "inventory_hostname == 'a'", notify: forced }
            - { fail: , when: "inventory_hostname == 'a'" }
          handlers:
            - { name: forced, ${say('forced')} }
        - hosts: all
          gather_facts: false
          tasks:
            - { ${say('once {{ ansible_play_hosts | join }}')}, run_once: true, register: once }
            - { set_fact: { given: "{{ inventory_hostname }}" }, delegate_to: f, delegate_facts: true, run_once: true }
            - { meta: end_host, when: "inventory_hostname != 'c'" }
            - { ${say('shared {{ once.rc }} {{ hostvars.f.given }} {{ given | default(0) }}')}, delegate_to: localhost }
        - hosts: b,c
          gather_facts: false
          strategy: free
          tasks:
            - { ${say('free')} }
        - hosts: all:!a
          gather_facts: false
          order: reverse_sorted
          serial: [1, 50%]
          max_fail_percentage: 49
          tasks:
            - { ${say('batch {{ ansible_play_batch | join }}')}, run_once: true }
            - { fail: , when: "inventory_hostname == 'd'" }
            - { ${say('end')} }
        - hosts: all
          gather_facts: false
          tasks:
            - { ${say('never')} }
      `,
      'hosts.ini': 'a\nb\nc\nd\ne\nf\n',
    });
    expect(logOf(ran, 'e')).toEqual(['batch ed']);
    expect(ran.report.hosts.map(({ status }) => status).join(' ')).toBe(
      'failed unfinished unfinished failed unfinished unfinished',
    );
  });

  test("a task's own item and result beat -e, empty conditions say nothing, and `free` keeps `throttle`", async () => {
    const ran = await expectAsAnsible(
      {
        'site.yml': `
          - hosts: a
            gather_facts: false
            tasks:
              - set_fact: { "of_{{ who }}": named }
              - { ${say('{{ who }} {{ of_extra }}')}, loop: [item], loop_control: { loop_var: who } }
              - { include_tasks: inner.yml, loop: [item], loop_control: { loop_var: who } }
              - { raw: "true", register: who, failed_when: who is string }
              - { debug: , failed_when: [], changed_when: [] }
          - hosts: all
            gather_facts: false
            strategy: free
            tasks:
              - { raw: "mkdir {{ out }}/lock && sleep 0.3 && rmdir {{ out }}/lock", throttle: 1 }
        `,
        'inner.yml': `- { ${say('{{ who }}')} }`,
        'hosts.ini': 'a\nb\n',
      },
      ['-e', 'who=extra'],
    );
    expect([ran.code, logOf(ran)]).toEqual([0, ['item named', 'extra']]);
  });

  test('any_errors_fatal stops every host', async () => {
    const ran = await expectAsAnsible({
      'site.yml': `
        - hosts: all
          gather_facts: false
          any_errors_fatal: true
          tasks:
            - { fail: , when: "inventory_hostname == 'b'" }
            - { ${say('never')} }
        - hosts: a
          gather_facts: false
          tasks:
            - { ${say('never')} }
      `,
      'hosts.ini': 'a\nb\n',
    });
    expect(ran.left).toEqual({});
    expect(ran.stderr).toContain('site.yml:5, in step "fail" on b');
  });

  test('commands, loops and attempts register the same results', async () => {
    const tasks = [
      `command: "echo 'a  b' $WORD \${WORD} $UNSET_WORD ~root", environment: { WORD: "x y" }`,
      'command: { argv: [printf, "%s\\n\\n", "a;b"], strip_empty_ends: false }',
      'shell: "echo a; echo b >&2; exit 3"',
      'shell: { cmd: cat, stdin: x, stdin_add_newline: false, executable: /bin/bash }',
      'command: no-such-program x',
      'command: "true creates=/et*"',
      'command: "true removes=/absent"',
      'command: "true", check_mode: true',
      'command: "true creates=/absent", check_mode: true',
      'raw: "echo hi; exit 2"',
      `script: "run.sh 'x y' chdir=/usr"`,
      'script: run.sh creates=/etc',
      'ping: { data: hello }',
      'debug: , when: false',
      'debug: , loop: []',
      'debug: , loop: "{{ unset }}", when: unset is defined',
      'debug: , loop: [1, 2], when: item == 1, loop_control: { index_var: at, extended: true }',
      'fail: , with_items: [[1], 2], failed_when: item == 1',
      'debug: , until: false, retries: 2, delay: 0',
      'raw: "echo x >>{{ out }}/tries; wc -l <{{ out }}/tries", until: got.stdout | int == 2, delay: 0',
      'debug: { msg: "{{ item }}" }, loop: [a, b, c], when: got.msg | default(0) != "b"',
    ];
    const ran = await expectAsAnsible({
      'site.yml': [
        '- hosts: all\n  gather_facts: false\n  ignore_errors: true\n  tasks:',
        ...tasks.map(
          (task) => `  - { ${task}, register: got }\n  - set_fact: { all: "{{ all | default([]) + [got] }}" }`,
        ),
        `  - shell: { cmd: "cat >{{ out }}/results", stdin: "{{ lookup('template', 'results.j2') }}" }`,
      ].join('\n'),
      'templates/results.j2': `
        {% for whole in all %}{% for result in [whole] + whole.results | default([]) %}
        -{% for key, value in result | dictsort if key not in ['start', 'end', 'delta', 'invocation', 'results'] %} {{ key }}={{ value | to_json }}{% endfor %}

        {% endfor %}{% endfor %}
      `,
      'files/run.sh': '#!/bin/sh\necho "$1 in $PWD"; echo e >&2\n',
    });
    expect(ran.left.results.text).toContain('stdout="a  b x y x y $UNSET_WORD /');
  });
});

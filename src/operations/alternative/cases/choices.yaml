systems: [openrc]
before: |
  touch /opt/one /opt/two /opt/two.1
  for name in chosen lowered freed withdrawn kept; do
    update-alternatives --quiet --install /opt/$name $name /opt/one 10
    update-alternatives --quiet --install /opt/$name $name /opt/two 20 --slave /opt/$name.1 $name.1 /opt/two.1
  done
  update-alternatives --quiet --set freed /opt/one
cases:
  - case: a new name, with a follower
    step: { name: new, path: /opt/two, link: /opt/new, followers: [/opt/new.1 new.1 /opt/two.1] }
    changes: [offer /opt/two as new, choose /opt/two as new]
    holds: test "$(readlink -f /opt/new /opt/new.1 | xargs)" = '/opt/two /opt/two.1'

  - case: one of lower priority is chosen
    step: { name: chosen, path: /opt/one }
    changes: [choose /opt/one as chosen]
    holds: test "$(readlink -f /opt/chosen)" = /opt/one && test ! -L /opt/chosen.1

  - case: the choice outlasts the loss of its priority
    step: { name: lowered, path: /opt/two, priority: "5" }
    changes: [offer /opt/two as lowered, choose /opt/two as lowered]
    holds: test "$(readlink -f /opt/lowered)" = /opt/two

  - case: a new priority, and no more manual choice
    step: { name: freed, path: /opt/two, priority: "30", state: auto }
    changes: [offer /opt/two as freed, let priorities choose freed]
    holds: test "$(readlink -f /opt/freed)" = /opt/two

  - case: one is withdrawn
    step: { name: withdrawn, path: /opt/two, state: absent }
    changes: [withdraw /opt/two as withdrawn]
    holds: test "$(readlink -f /opt/withdrawn)" = /opt/one

  - case: one that is offered already
    step: { name: kept, path: /opt/one, priority: "10", state: present }

  - case: a new name needs a link
    step: { name: unknown, path: /opt/one }
    error: the host has no alternatives named unknown

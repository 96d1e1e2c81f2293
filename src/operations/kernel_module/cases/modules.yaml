systems: [openrc]
before: pretend_modules old_one kept
cases:
  - case: one is loaded
    step: { name: new-one, parameters: [a=1, b=2 *] }
    changes: [load the kernel's module new-one]
    holds: grep -Fx 'new_one <a=1><b=2 *>' /proc/modules

  - case: one is unloaded
    step: { name: old-one, state: absent }
    changes: [unload the kernel's module old-one]
    holds: "! grep old_one /proc/modules"

  - case: one that is built in
    step: built_in

  - case: a name that would be an option
    step: -r
    error: '`name` cannot be "-r"'

  - case: a parameter that would be an option
    step: { name: other, parameters: [--dry-run] }
    error: '`parameters` cannot be "--dry-run"'

  - case: one that is built in cannot go
    step: { name: built-in, state: absent }
    error: built-in is built into the kernel

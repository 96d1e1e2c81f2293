systems: [systemd]
cases:
  - case: the login user stays
    step: { name: admin, state: absent }
    error: admin is the login user

  - case: it takes root
    step: { name: eve, sudo: false }
    error: "cannot add the user eve: Permission denied"

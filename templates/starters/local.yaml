description: A few steps on this machine

variables:
  required:
    # An input. Give it a value with: --var name=Ada
    name: { label: Who to greet, default: world }

steps:
  - name: greet
    local: echo Hello, {name}

  - name: look at the system
    local: uname -s
    capture: system

  - name: report
    print: This is {system}.

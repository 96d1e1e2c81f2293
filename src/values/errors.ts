/** A fault that is explained to the operator. Any other error is a bug in scc. */
export class RunError extends Error {
  /** What to do about it. */
  readonly help: string | undefined;

  constructor(message: string, help?: string) {
    super(message);
    this.help = help;
  }
}

/** What is missing may yet come from an earlier step, so a check that has left a change unmade does not fail on it. */
export class Missing extends RunError {}

/** Bad usage, input or bundle, found before anything ran: exit code 2. */
export class UsageError extends RunError {}

/** Working out a value has taken more time or room than it may. */
export class LimitError extends RunError {}

/** A host could not be reached, trusted or logged in to: exit code 3. */
export class HostError extends RunError {
  constructor(
    readonly reason: 'unreachable' | 'untrusted' | 'login',
    message: string,
    help?: string,
  ) {
    super(message, help);
  }
}

/** The link dropped while a step ran. Nobody knows whether it finished, so it is never run again unasked. */
export class OutcomeUnknown extends HostError {
  constructor(message: string, help?: string) {
    super('unreachable', message, help);
  }
}

/** Something on the host ended the shell in mid-step. The host is still in reach. */
export class ShellKilled extends RunError {}

/** The account logs in but runs no commands. It may still have SFTP. */
export class NoShell extends HostError {}

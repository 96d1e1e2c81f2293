// A report as its JSON has it. Only what the page shows is named, and an older report lacks some of that.

export interface PublishedReport {
  scenario: string;
  product?: { name: string; version: string };
  entry?: string;
  dry_run: boolean;
  check?: boolean;
  started_at: string;
  status: string;
  exit_code: number;
  duration_ms: number;
  errors: PublishedFailure[];
  warnings?: HostMessage[];
  reversals?: HostMessage[];
  hosts: { name: string; status: string; changed?: number }[];
  preflight?: { hosts?: Record<string, string | undefined>[]; unknown?: string[] };
  steps: PublishedStep[];
}

export interface HostMessage {
  host?: string;
  message: string;
}

export interface PublishedFailure {
  message: string;
  help?: string;
  step?: PublishedPlace;
}

export interface PublishedPlace {
  key: string;
  id: string;
  parent?: string;
  /** A shell bundle leaves out every empty text. */
  label?: string;
  role: string;
  source: string;
  host?: string;
  delegate?: string;
  item?: string;
}

export interface PublishedStep extends PublishedPlace {
  status: string;
  duration_ms: number;
  attempts: number;
  detail?: string;
  changed?: boolean;
  changes?: string[];
  diff?: string;
  diff_truncated?: boolean;
  reason?: string;
  error?: PublishedFailure;
  allowed?: boolean;
  stdout?: string;
  stderr?: string;
  truncated?: boolean;
}

// The text of `--history` as records. The hosts write it, in `request_history` of templates/host/records/listing.sh.

export interface HostHistory {
  host: string;
  /** Newest first. */
  runs: KeptRun[];
}

export interface KeptRun {
  /** By the host's clock: `2026-03-02 09:14:07 UTC`. */
  time: string;
  /** Such as `ok`, `failed`, `unfinished` or `ok, undone TIME`. */
  ending: string;
  /** Those of `product`, `by`, `bundle`, `entry` and `inputs` that it has. */
  facts: Record<string, string>;
  changes: KeptChange[];
  /** That the changes of some account cannot be read. */
  note?: string;
}

export interface KeptChange {
  what: string;
  /** Absent while it stands and can be reversed. */
  state?: 'reversed' | 'not reversed' | 'cannot be reversed';
}

export function historyIn(text: string): HostHistory[] {
  const hosts: HostHistory[] = [];
  for (const line of text.split('\n')) {
    const runs = hosts.at(-1)?.runs;
    const run = runs?.at(-1);
    const [, time, ending = ''] = /^ {2}(\S.*?) {2}(.*)$/.exec(line) ?? [];
    if (/^\S/.test(line)) hosts.push({ host: line, runs: [] });
    else if (time) runs?.push({ time, ending, facts: {}, changes: [] });
    else if (run && line.startsWith('    ')) addLine(run, line.slice(4));
  }
  return hosts;
}

function addLine(run: KeptRun, line: string): void {
  const [, what, state] = /^- (.*?)(?: \((reversed|not reversed|cannot be reversed)\))?$/s.exec(line) ?? [];
  const [, name, fact = ''] = /^(product|by|bundle|entry|inputs) +(.*)$/s.exec(line) ?? [];
  if (what !== undefined) run.changes.push({ what, state: state as KeptChange['state'] });
  else if (name) run.facts[name] = fact;
  else run.note = line;
}

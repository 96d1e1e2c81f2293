// What a run tells a view as data. Its messages say the same in words, which a user's text could imitate.

/** Its texts are masked. */
export type RunFinding =
  /** A check could not look at the step with this key. `note` is such as `would run: systemctl restart shop`. */
  | { type: 'unforeseen'; key: string; note: string }
  /** `error` is the message by which the run's `errors` tell of it too. */
  | { type: 'reversal'; host: string; outcome: ReversalOutcome; what: string; error?: string }
  | ({ type: 'history' } & HostHistory);

/** What became of a change, or in a check would. The `what` of one that is `left` ends with the reason, if there is one. */
export type ReversalOutcome = 'reversed' | 'repeated' | 'left';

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

import type { KeptChange, KeptRun } from '../findings.ts';

/** From the rows of `request_history` in templates/host/records/listing.sh. Only a row's last field may hold a tab. */
export function keptRunsIn(rows: string[][], mask: (text: string) => string): KeptRun[] {
  const runs: KeptRun[] = [];
  for (const [tag, label = '', ...rest] of rows) {
    const text = mask(rest.join('\t'));
    if (tag === 'run') runs.push({ time: label, ending: text, facts: {}, changes: [] });
    const run = runs.at(-1) as KeptRun;
    if (tag === 'fact') run.facts[label] = text;
    if (tag === 'change') run.changes.push({ what: text, state: (label || undefined) as KeptChange['state'] });
    if (tag === 'note') run.note = text;
  }
  return runs;
}

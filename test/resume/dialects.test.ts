import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resumable } from './support.ts';

const fixture = (name) => readFileSync(join(import.meta.dirname, 'fixtures', name), 'utf8');

// The digest in this journal covers how each `assert` is printed, and the names of each `range`'s parameters.
test('an OrchStep run that scc 0.1.0 began still resumes', async () => {
  const scenario = resumable(fixture('orchstep-0.1.0.yml'), { mended: '' });
  mkdirSync(scenario.folder, { recursive: true });
  writeFileSync(
    join(scenario.folder, 'fba24ab093d2a51e.1798193151992-bt4al2.stopped.jsonl'),
    fixture('orchstep-0.1.0.jsonl').replaceAll('FOLDER', scenario.dir),
    { mode: 0o600 },
  );
  const { said, events } = await scenario.resume();
  expect(said).toBe('');
  expect(events.flatMap((event) => (event.type === 'output' ? event.data : [])).join('')).toBe('resumed\n');
});

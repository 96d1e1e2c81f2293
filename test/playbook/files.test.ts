import { describe, test } from 'vitest';
import { casesIn, expectCasesAsAnsible } from './files/compare.ts';
import { startSite } from './files/server.ts';
import { hasAnsible } from './support.ts';

describe.skipIf(!hasAnsible)('as with Ansible', { timeout: 180_000 }, () => {
  test.each(['file.yaml', 'copy.yaml', 'edits.yaml'])('the cases of %s', (name) => expectCasesAsAnsible(casesIn(name)));

  test('the cases of web.yaml', async () => expectCasesAsAnsible(casesIn('web.yaml'), { site: await startSite() }));
});

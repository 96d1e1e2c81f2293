import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { expect } from 'vitest';
import { ROOT } from '../support/project.ts';

const schema = (name) =>
  JSON.parse(
    readFileSync(join(ROOT, 'node_modules/@cyclonedx/cyclonedx-library/res/schema', `${name}.SNAPSHOT.schema.json`)),
  );

function validator() {
  // No field that scc writes has either of these formats.
  const ajv = addFormats(new Ajv({ strict: false, formats: { 'iri-reference': true, 'idn-email': true } }));
  for (const name of ['spdx', 'jsf-0.82'])
    ajv.addSchema(schema(name), `http://cyclonedx.org/schema/${name}.SNAPSHOT.schema.json`);
  return ajv.compile(schema('bom-1.6'));
}

const validate = validator();

/** What `scc inspect --sbom` prints, once CycloneDX's own schema has accepted it. */
export async function billOf(p, file, warnings = '') {
  const { code, stdout, stderr } = await p.scc(['inspect', file, '--sbom']);
  expect([code, stderr]).toEqual([0, warnings]);
  const bill = JSON.parse(stdout);
  expect(validate({ ...bill, components: [{ type: 'unheard of', name: 'a' }] })).toBe(false);
  expect(validate(bill), JSON.stringify(validate.errors)).toBe(true);
  const references = bill.components.map((component) => component['bom-ref']);
  expect(new Set(references).size).toBe(references.length);
  return bill;
}

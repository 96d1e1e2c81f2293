import { buffer } from 'node:stream/consumers';
import type { Payload } from '../../../files/payload.ts';
import { filterPartsIn } from '../../../playbook/templating/filters/optional.ts';
import type { Program } from '../../../program/index.ts';

/** A larger file is taken to be no template. */
const LARGEST_TEMPLATE = 2 ** 20;

/** Any file that travels may be filled in, under a name that only the run knows. So all of them are searched. */
export async function withFilterParts(program: Program, payload: Payload): Promise<Program> {
  const { playbook } = program;
  if (!playbook) return program;
  const parts = new Set(filterPartsIn(JSON.stringify(playbook)));
  for (const entry of payload.entries.filter(({ type, size }) => type === 'file' && size <= LARGEST_TEMPLATE))
    for (const part of filterPartsIn((await buffer(payload.read(entry))).toString('latin1'))) parts.add(part);
  return parts.size === 0 ? program : { ...program, playbook: { ...playbook, filterParts: [...parts].sort() } };
}

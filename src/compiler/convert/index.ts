import { dirname, resolve } from 'node:path';
import { DocumentFiles } from '../../files/documents/files.ts';
import type { TableNode } from '../../files/documents/node.ts';
import { compile } from '../compile.ts';
import { Diagnostics } from '../diagnostics/diagnostics.ts';
import { type DialectChoice, toNative } from '../dialects/to-native.ts';
import { refusePlaybook } from '../playbook/recognise.ts';
import { checkShape } from '../schema/shape.ts';
import { relocate } from './relocate.ts';
import { toTomlFile } from './toml.ts';
import { toYamlFile } from './yaml.ts';

interface ConvertOptions extends DialectChoice {
  to: 'toml' | 'yaml';
  /** The folder that the new file goes in; the old one's by default. */
  destination?: string;
}

/** One file, in any format that is read, as a native one. Its parents stay parents. No text if it has errors. */
export async function convert(
  file: string,
  { to, destination, ...choice }: ConvertOptions,
): Promise<{ text?: string; diagnostics: Diagnostics }> {
  refusePlaybook(
    resolve(file),
    choice.from,
    'whose variables are worked out at each read, which a scenario cannot say',
    '`scc build` takes it as it is; docs/from-ansible.md helps to rewrite it by hand',
  );
  const { program, diagnostics } = await compile(file, choice);
  if (!program) return { diagnostics };
  const path = resolve(file);
  const files = new DocumentFiles(dirname(path), process.cwd(), new Diagnostics());
  const parsed = await files.parse(path);
  const translated = parsed && (await toNative(parsed, path, files, choice));
  const document = translated && checkShape(translated.node, files.log);
  if (!document) return { diagnostics: files.log };
  const moved = relocate(document, dirname(path), resolve(destination ?? dirname(path))) as TableNode;
  return { text: to === 'toml' ? toTomlFile(moved) : toYamlFile(moved), diagnostics };
}

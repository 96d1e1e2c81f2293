import { statSync } from 'node:fs';
import type { ModuleHost, ModuleOption, ModuleOptions, PlayModule } from '../definition.ts';
import { ATTRIBUTES_LACKING } from './changes/attributes.ts';
import { COPYING_OPTIONS, copyFile } from './changes/copying.ts';
import { localSource } from './changes/local-source.ts';
import { WRITING_OPERATIONS } from './changes/writing.ts';
import { hostPath } from './looks/path.ts';

const SYNTAX_OPTIONS: Record<string, ModuleOption> = {
  trim_blocks: { type: 'boolean' },
  lstrip_blocks: { type: 'boolean' },
  newline_sequence: { type: 'text' },
  block_start_string: { type: 'text' },
  block_end_string: { type: 'text' },
  variable_start_string: { type: 'text' },
  variable_end_string: { type: 'text' },
  comment_start_string: { type: 'text' },
  comment_end_string: { type: 'text' },
};

function render(options: ModuleOptions, host: Pick<ModuleHost, 'values'>): string {
  const settings = new Map(
    [...options.all].filter(([name]) => ['src', 'dest'].includes(name) || name in SYNTAX_OPTIONS),
  );
  return host.values.render(localSource(host, 'templates', options), settings);
}

export const template: PlayModule = {
  options: {
    src: { type: 'path', isRequired: true, localFileIn: 'templates' },
    ...COPYING_OPTIONS,
    ...SYNTAX_OPTIONS,
  },
  lacks: { ...ATTRIBUTES_LACKING, output_encoding: 'utf-8', remote_src: false, decrypt: true },
  operations: WRITING_OPERATIONS,
  render,

  async run(options, host) {
    const path = localSource(host, 'templates', options);
    const content = { text: render(options, host) };
    const source = { content, name: path, mode: statSync(path).mode & 0o7777 };
    return copyFile(host, options, source, await hostPath(options, 'dest', host));
  },
};

import type { actionFields } from './actions.ts';
import type { JsonSchema } from './json-schema.ts';
import { choice, either, table, tableOf, text } from './parts.ts';

/** The schema with the spellings that are rewritten before the shape check, so that editors accept them too. */
export function withOlderSpellings(native: JsonSchema): JsonSchema {
  const schema: JsonSchema = JSON.parse(JSON.stringify(native), (_, value) =>
    value?.['on-fail'] ? { ...value, on_fail: value['on-fail'] } : value,
  );
  const { steps, tasks } = schema.properties as Record<'steps' | 'tasks', JsonSchema>;
  const paths = {
    source_path: text('Older spelling of source.'),
    destination_path: text('Older spelling of destination.'),
  };
  const taskOf = (action: keyof typeof actionFields): JsonSchema =>
    tasks.properties?.[action]?.additionalProperties || {};
  const olderTask = (type: string, action: keyof typeof actionFields): JsonSchema => ({
    ...taskOf(action),
    properties: { type: choice([type]), ...taskOf(action).properties },
    required: ['type'],
  });
  Object.assign(taskOf('sftp_copy').properties ?? {}, paths);
  tasks.additionalProperties = { anyOf: [olderTask('RemoteSudo', 'remote_sudo'), olderTask('SftpCopy', 'sftp_copy')] };
  const named = tableOf({ $ref: '#/definitions/step' } as never, 'Older spelling: steps by name, in file order.');
  Object.assign(schema.properties ?? {}, {
    steps: either([steps as never, named], steps.description),
    execute: table({ steps: steps as never }, 'Older spelling of steps.'),
  });
  const input = schema.definitions?.input ?? {};
  // In YAML, an input with no settings is a key with no value.
  input.type = ['object', 'null'];
  input.properties?.type?.enum?.push('String', 'Path', 'Timestamp');
  Object.assign(input.properties ?? {}, { format: text('For a Timestamp: how strftime writes it.') });
  return schema;
}

import type { Node, TableNode } from '../../files/documents/node.ts';
import { nearest } from '../../values/nearest.ts';
import { fieldHabit, fileHabit, stepHabit } from '../diagnostics/catalogue/habits.ts';
import { formsAt, SCENARIO } from './forms.ts';
import { hasField, type JsonSchema } from './json-schema.ts';

/** A value in a document, with what the schema wants there. */
export interface SchemaPosition {
  node: Node;
  schema: JsonSchema;
  /** Its key in `parent`, or its index. */
  key: string;
  parent?: SchemaPosition;
}

const STEP = SCENARIO.definitions?.step ?? {};
const ACTIONS = Object.keys(SCENARIO.properties?.tasks?.properties ?? {});
const MOST_LISTED = 16;

/** What other tools call the same thing. */
const SYNONYMS = new Map(
  Object.entries({
    local: ['sh', 'exec'],
    command: ['run', 'cmd'],
    when: ['if', 'condition'],
    for_each: ['loop', 'with_items', 'with_list', 'with_dict'],
    steps: ['block'],
    'on-fail': ['rescue'],
    finally: ['always'],
    batch: ['serial'],
    max_failures: ['max_fail_percentage'],
    print: ['debug', 'echo'],
    set: ['set_fact'],
    http: ['uri'],
    tags: ['groups', 'roles'],
    description: ['help'],
    allow_failure: ['ignore_errors', 'continue_on_error', 'continue-on-error'],
    capture: ['register'],
    retry: ['retries'],
    needs: ['depends_on'],
    variables: ['vars'],
    env: ['environment'],
    cwd: ['chdir', 'dir', 'workdir', 'working-directory'],
    username: ['user', 'login'],
    host: ['hostname', 'address', 'ip'],
    private_key: ['key', 'key_file', 'identity_file'],
    source: ['src', 'from', 'source_path'],
    destination: ['dest', 'dst', 'to', 'path', 'destination_path'],
    parent: ['extends', 'include', 'import'],
  }),
);

/** For the tables that are most often written as something simpler. */
const EXAMPLES = new Map(
  Object.entries({
    server: 'write server = { host = "example.com" }',
    hosts: 'here hosts are declared, as in hosts = { web1 = { host = "example.com" } }; a step selects among them',
    'hosts.*': 'write its address as { host = "example.com" }',
    tasks: 'the steps to run go under `steps`; `tasks` declares named actions, as in `tasks.remote.restart`',
    'variables.required': 'give each input a table, which may be empty: required = { version = {} }',
  }),
);

const pathOf = ({ key, parent }: SchemaPosition): string =>
  parent?.parent ? `${pathOf(parent)}.${parent.key === 'hosts' ? '*' : key}` : key;

export const isStep = (place: SchemaPosition): boolean => formsAt(place.schema).table === STEP;

const isToml = (place: SchemaPosition): boolean => /\.toml$/i.test(place.node.span.file);

const actionForm = (action: string): JsonSchema => formsAt(STEP.properties?.[action] ?? {}).table ?? {};

export const moveToTop = (key: string, place: SchemaPosition): string =>
  isToml(place)
    ? `in TOML a key belongs to the [table] above it: move \`${key}\` above the first one`
    : `\`${key}\` belongs at the top of the file, with no indentation`;

const isTopLevelKey = (key: string): boolean => hasField(SCENARIO, key) || key === 'on_fail';

/** The known key that an unknown one most likely stands for. */
export function meantKey(key: string, form: JsonSchema): string | undefined {
  const known = Object.keys(form.properties ?? {});
  return known.find((name) => SYNONYMS.get(name)?.includes(key)) ?? nearest(key, known);
}

/** What to do about a key that its table does not take. */
export function adviseOnKey(key: string, place: SchemaPosition, table: TableNode, form: JsonSchema): string {
  const bare = key.replace(/^(ansible|community)\.\w+\./, '');
  if (bare !== key && isStep(place) && ACTIONS.includes(bare)) return `write \`${bare}\` alone`;
  const elsewhere = insideAction(key, place, table) ?? habitBehind(bare, place) ?? whereItBelongs(key, place);
  if (elsewhere) return elsewhere;
  if (key === 'group' && hasField(form, 'owner'))
    return `write ${inFormat('owner = "user:group"', place)}, or ":group" for the group alone`;
  const meant = meantKey(bare, form);
  if (meant) return `did you mean \`${meant}\`?`;
  const value = table.fields[key];
  if (value?.kind === 'scalar' && value.value === null && (isStep(place) || /\s/.test(key))) {
    return 'inside { } a comma ends a value: if this is part of one, put the whole value in quotes';
  }
  if (hasField(form, 'defined'))
    return `a constant goes under \`variables.defined\`, an input under \`variables.required\``;
  if (place.key === 'tasks') return `a task goes under its action, as in \`tasks.remote.${key}\``;
  const known = Object.keys(form.properties ?? {});
  if (known.length <= MOST_LISTED) return `the keys here are ${known.join(', ')}`;
  return `remove it, or write \`x-${key}\` to keep it as a note; \`scc schema\` lists every key`;
}

const actionOf = (step: TableNode): string | undefined => ACTIONS.find((name) => step.keys.has(name));

const inFormat = (example: string, place: SchemaPosition): string =>
  isToml(place) ? example : example.replaceAll(' =', ':');

function insideAction(key: string, place: SchemaPosition, table: TableNode): string | undefined {
  const action = isStep(place) && actionOf(table);
  if (!action || !hasField(actionForm(action), key)) return undefined;
  const short = hasField(actionForm(action), 'command') ? 'command = ...' : '...';
  const example = `${action} = { ${key === 'command' ? '' : `${short}, `}${key} = ... }`;
  return `\`${key}\` belongs inside the action: ${inFormat(example, place)}`;
}

function habitBehind(key: string, place: SchemaPosition): string | undefined {
  if (isStep(place)) return stepHabit(key);
  if (!place.parent) return fileHabit(key);
  if (isStep(place.parent)) return fieldHabit(place.key, key);
  return place.parent.parent?.key === 'tasks' ? fieldHabit(place.parent.key, key) : undefined;
}

function whereItBelongs(key: string, place: SchemaPosition): string | undefined {
  if (isStep(place)) {
    const owners = ACTIONS.filter((name) => hasField(actionForm(name), key));
    if (owners.length > 0) return `\`${key}\` is a field of these actions: ${owners.join(', ')}`;
  }
  if (place.parent && isStep(place.parent) && hasField(STEP, key) && !ACTIONS.includes(key)) {
    return `\`${key}\` is an option of the step: write it beside \`${place.key}\`, not inside it`;
  }
  if (!place.parent) return hasField(STEP, key) ? `\`${key}\` belongs to a step, under \`steps\`` : undefined;
  if (place.parent.key === 'environments' && isTopLevelKey(key)) return `an environment cannot change \`${key}\``;
  return isTopLevelKey(key) && !['name', 'description'].includes(key) ? moveToTop(key, place) : undefined;
}

/** What to do about a value of the wrong kind. */
export function adviseOnKind(place: SchemaPosition): string | undefined {
  const { node, key, parent } = place;
  const { types, table } = formsAt(place.schema);
  if (node.kind === 'scalar' && node.value === null)
    return 'give it a value, or check the indentation below; "" is empty text';
  if (types.join() === 'boolean') return 'write true or false, without quotes';
  const isEntry = parent && formsAt(parent.schema).table?.additionalProperties;
  if (isEntry && isTopLevelKey(key) && node.kind === 'list') return moveToTop(key, place);
  const example = EXAMPLES.get(pathOf(place));
  if (example) return inFormat(example, place);
  if (key === 'when' && node.kind === 'list') return 'join the conditions with `&&`';
  if (types.includes('array') && node.kind !== 'list') {
    if (!isToml(place)) return node.kind === 'table' ? 'start each item with "- "' : 'write it as a list: [...]';
    return node.kind === 'table' ? `write [[${key}]] above each item, or ${key} = [...]` : 'write it as a list: [...]';
  }
  if (parent?.key === 'required') return 'give an input its value as `default`; a constant goes under `defined`';
  if (table?.properties)
    return `its keys are such as ${(table.required ?? Object.keys(table.properties).slice(0, 3)).join(', ')}`;
  if (table) return 'write each entry as a name and its value';
  if (node.kind !== 'scalar') return 'if it is meant as text, put the whole value in quotes';
  return types.includes('string') ? 'put it in quotes' : 'write it in digits, without quotes';
}

import type { Node, ScalarNode, TableEntry } from '../../../files/documents/node.ts';
import * as messages from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { Translate } from '../dialect.ts';
import { Fields } from '../kit/fields.ts';
import { type Draft, type DraftTable, nativeTable, template, unlessEmpty } from '../kit/native.ts';
import { literalText, placeholder, substitute } from '../kit/template.ts';
import { asSecretInput } from '../kit/written-secret.ts';

const VARIABLE = /\$\{([A-Za-z_]\w*)\}/g;
const PASSWORD_OPTION = /^(p|pass|password)$/i;

interface Recipe {
  diagnostics: Diagnostics;
  inputs: Map<string, DraftTable>;
}

export const translate: Translate = (document, { diagnostics }) => {
  const file = new Fields(document, 'a recipe', ['version', 'targets', 'steps'], diagnostics);
  const version = file.required('version');
  if (version && version.text !== '1')
    diagnostics.report(
      messages.malformed(`there is no recipe version ${version.text}`, 'write version: 1'),
      version.span,
    );
  const targets = file.get('targets') && document.keys.get('targets');
  const wayRound =
    'targets live inside the coordinator program: tag the ports there, or use [hosts] and a `hosts` selector in a native file';
  if (targets) diagnostics.report(messages.untranslatable('a recipe', '`targets`', wayRound), targets);
  const recipe: Recipe = { diagnostics, inputs: new Map() };
  const steps = file.items('steps').map((step) => translateStep(step, recipe));
  return nativeTable({ variables: unlessEmpty({ required: unlessEmpty(recipe.inputs) }), steps }, document.span);
};

function translateStep(node: Node, recipe: Recipe): Node {
  const { diagnostics } = recipe;
  const step = new Fields(node, 'a step', ['description', 'action', 'args', 'options', 'allowFailure'], diagnostics);
  const action = step.required('action');
  if (action && !/^[\w-]+(\.[\w-]+)*$/.test(action.text))
    diagnostics.report(
      messages.malformed(`\`${action.text}\` is not an action`, 'write it as command.subcommand'),
      action.span,
    );
  const command = [
    'coordinator',
    ...(action?.text.split('.') ?? []),
    ...step.entries('args').flatMap((entry) => valuesOf(entry, recipe).map((value) => word(value, recipe))),
    ...step.entries('options').flatMap((entry) => optionWords(entry, recipe)),
  ];
  return nativeTable(
    { description: step.scalar('description'), local: command, allow_failure: step.flag('allowFailure') || undefined },
    node.span,
  );
}

function valuesOf({ key, node }: TableEntry<Node>, { diagnostics }: Recipe): ScalarNode[] {
  return (node.kind === 'list' ? node.items : [node]).flatMap((item) => {
    if (item.kind === 'scalar' && item.value !== null) return [item];
    diagnostics.report(messages.wrongKind(`\`${key}\``, 'a value, or a list of values'), item.span);
    return [];
  });
}

function optionWords(entry: TableEntry<Node>, recipe: Recipe): Draft[] {
  const { key, keySpan } = entry;
  const flag = template(key.length === 1 ? `-${key}` : `--${key}`);
  if (key === 'allowFailure') {
    const help = 'to go on after a failure, indent it like `action`';
    recipe.diagnostics.report(
      messages.differs('under `options`, `allowFailure` is only a flag for the coordinator', help),
      keySpan,
    );
  }
  return valuesOf(entry, recipe).flatMap((value) => {
    if (typeof value.value === 'boolean') return value.value ? [flag] : [];
    if (!PASSWORD_OPTION.test(key)) return [flag, word(value, recipe)];
    const help = 'scc masks it in its own output, but other users of this machine can see it in ps';
    recipe.diagnostics.report(messages.differs('the coordinator takes this password as an argument', help), keySpan);
    if (value.text.match(VARIABLE)) return [flag, word(value, recipe, true)];
    recipe.diagnostics.hide(value.text);
    return [flag, asSecretInput('coordinator_password', literalText(value), recipe.inputs)];
  });
}

const word = (value: ScalarNode, { inputs }: Recipe, isSecret = false): ScalarNode =>
  substitute(value, VARIABLE, ([, name = '']) => {
    inputs.set(name, { secret: isSecret || inputs.get(name)?.secret });
    return placeholder(name);
  });

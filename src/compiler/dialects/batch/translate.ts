import { type Node, type ScalarNode, scalarsIn, type TableEntry } from '../../../files/documents/node.ts';
import * as messages from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { Translate } from '../dialect.ts';
import { Fields } from '../kit/fields.ts';
import { type Draft, type DraftTable, nativeTable, template, unlessEmpty } from '../kit/native.ts';
import { mapScalars } from '../kit/scalars.ts';
import { literalText, placeholder, substitute } from '../kit/template.ts';
import { asSecretInput } from '../kit/written-secret.ts';
import { submitting, targetNames } from './targets.ts';

const VARIABLE = /\$\{([A-Za-z_]\w*)\}/g;
const PASSWORD_OPTION = /^(p|pass|password)$/i;

interface Recipe {
  diagnostics: Diagnostics;
  inputs: Map<string, DraftTable>;
  targets: Node[];
  targetNames: string[];
}

export const translate: Translate = (document, { diagnostics }) => {
  const file = new Fields(document, 'a recipe', ['version', 'targets', 'steps'], diagnostics);
  const version = file.required('version');
  if (version && version.text !== '1')
    diagnostics.report(
      messages.malformed(`there is no recipe version ${version.text}`, 'write version: 1'),
      version.span,
    );
  const targets = file.items('targets');
  const recipe: Recipe = { diagnostics, inputs: new Map(), targets, targetNames: targetNames(targets, diagnostics) };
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
  const [args, options] = [step.entries('args'), step.entries('options')];
  const description = step.scalar('description');
  warnOfMisplacedKey(options, diagnostics);
  const call = mayNameTarget([...args, ...options], recipe)
    ? submitting({
        version: 1,
        targets: recipe.targets.map((target) => mapScalars(target, (value) => word(value, recipe))),
        steps: [
          {
            description: description && literalText(description),
            action,
            args: asData(args, recipe),
            options: asData(options, recipe),
          },
        ],
      })
    : {
        local: [
          'coordinator',
          ...(action?.text.split('.') ?? []),
          ...args.flatMap((entry) => valuesOf(entry, recipe).map((value) => word(value, recipe))),
          ...options.flatMap((entry) => optionWords(entry, recipe)),
        ],
      };
  return nativeTable({ description, ...call, allow_failure: step.flag('allowFailure') || undefined }, node.span);
}

function warnOfMisplacedKey(options: TableEntry<Node>[], diagnostics: Diagnostics): void {
  const misplaced = options.find(({ key }) => key === 'allowFailure');
  if (!misplaced) return;
  const help = 'to go on after a failure, indent it like `action`';
  diagnostics.report(
    messages.differs('under `options`, `allowFailure` is only a flag for the coordinator', help),
    misplaced.keySpan,
  );
}

/** A variable may stand for any name, on either side. */
const mayNameTarget = (entries: TableEntry<Node>[], { targetNames }: Recipe): boolean =>
  entries
    .flatMap(({ node }) => scalarsIn(node))
    .some(({ text }) => targetNames.some((name) => text.includes(name) || `${text} ${name}`.match(VARIABLE)));

/** `args` or `options`, as a recipe holds them. */
function asData(entries: TableEntry<Node>[], recipe: Recipe): Draft {
  const fields = entries.map((entry): [string, Draft] => {
    const values = valuesOf(entry, recipe).map((value) => optionValue(entry.key, value, recipe));
    return [entry.key, entry.node.kind === 'list' ? values : values[0]];
  });
  return unlessEmpty(new Map(fields));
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
  return valuesOf(entry, recipe).flatMap((value) => {
    if (typeof value.value === 'boolean') return value.value ? [flag] : [];
    if (PASSWORD_OPTION.test(key)) {
      const help = 'scc masks it in its own output, but other users of this machine can see it in ps';
      recipe.diagnostics.report(messages.differs('the coordinator takes this password as an argument', help), keySpan);
    }
    return [flag, optionValue(key, value, recipe)];
  });
}

function optionValue(key: string, value: ScalarNode, recipe: Recipe): Draft {
  const isPassword = PASSWORD_OPTION.test(key) && typeof value.value !== 'boolean';
  if (!isPassword || value.text.match(VARIABLE)) return word(value, recipe, isPassword);
  recipe.diagnostics.hide(value.text);
  return asSecretInput('coordinator_password', literalText(value), recipe.inputs);
}

const word = (value: ScalarNode, { inputs }: Recipe, isSecret = false): ScalarNode =>
  substitute(value, VARIABLE, ([, name = '']) => {
    inputs.set(name, { secret: isSecret || inputs.get(name)?.secret });
    return placeholder(name);
  });

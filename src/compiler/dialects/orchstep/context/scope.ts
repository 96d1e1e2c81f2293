import { isAbsolute, resolve } from 'node:path';
import { canonicalName } from '../../../../program/name.ts';
import { own } from '../../../../values/operators.ts';
import { firstGroup, writtenText } from '../../go-template/functions/patterns.ts';
import { render, textOf } from '../../go-template/render.ts';
import type { GoTemplateScope } from '../../go-template/scope.ts';
import { orElse } from '../../go-template/values/combine.ts';
import { asText } from '../../go-template/values/convert.ts';
import {
  environment,
  type GoNamespace,
  type GoTerm,
  namespaceOf,
  type ValueUse,
} from '../../go-template/values/term.ts';
import { type GoValue, MISSING } from '../../go-template/values/value.ts';
import { unsupported } from '../../kit/faults.ts';
import { STDIN_INPUT } from '../workflow/stdin.ts';
import { dataIn } from './data.ts';
import { refuseAt, type WorkflowPlace } from './place.ts';
import { stepsNamespace } from './records.ts';
import { secretsNamespace } from './secrets.ts';

const ELSEWHERE: Record<string, string> = {
  loop: 'a step with `loop`; pass the item to a task in `with`',
  result: '`outputs`, `until` and the `when` of a `retry`',
  retry: 'the `when` of a `retry`',
};

export function scopeOf(place: WorkflowPlace): GoTemplateScope {
  const { translation } = place;
  const vars: GoNamespace = { name: 'vars', get: (key, use) => variable(canonicalName(key), use, place) };
  const spaces: Record<string, GoTerm> = {
    ...place.names,
    vars,
    steps: stepsNamespace(place),
    env: environment(translation.context),
  };
  // The item of a loop may have one of these names, and then comes first.
  const further: Record<string, GoTerm> = {
    secrets: secretsNamespace(place),
    config: { name: 'config', get: (key, use) => setting(canonicalName(key), use, place) },
    defaults: { name: 'defaults', get: (key, use) => fileVariable(canonicalName(key), use, place) },
    task: namespaceOf('task', { vars: () => vars }),
    stdin: {
      name: 'stdin',
      get: (key, use) => dataIn('stdin', pipedText(use, place)).get(key, use),
      whole: (use) => orElse(dataIn('stdin', pipedText(use, place)).whole(use), pipedText(use, place)),
    },
  };
  const root: GoNamespace = {
    name: '.',
    get: (key, use) =>
      own(spaces, key) ??
      own(further, key) ??
      (use.guarded
        ? MISSING
        : unsupported(
            `\`.${key}\``,
            `a variable is vars.${key}; to pass braces on to another program, write {{"{{"}}`,
            use.at,
          )),
  };
  return {
    root,
    missingText: translation.engine.missingText,
    bare: (name) =>
      own(spaces, name) ??
      own(further, name) ??
      (own(ELSEWHERE, name)
        ? unsupported(`\`${name}\` in this place`, `it exists only in ${ELSEWHERE[name]}`)
        : undefined),
    functions: {
      regexFind: (_, pattern, code) => firstGroup(pattern, code),
      templateFile: (use, path) => templateFile(path, use, place),
    },
    refuse: (feature, wayRound, at) => refuseAt(place, feature, wayRound, at),
    diagnostics: translation.context.diagnostics,
  };
}

function variable(name: string, use: ValueUse, place: WorkflowPlace): GoTerm {
  if (name === 'error' && place.names?.error) return place.names.error;
  const found = place.variable(name, use) ?? own(place.names ?? {}, name);
  if (found || name === 'error') return found ?? MISSING;
  // The engine asks for no variable: it runs with the value missing.
  const guarded = use.guarded || place.translation.engine.isAsked;
  if (!place.workflow.imported) return place.file.undeclared(name, { ...use, guarded }, place);
  if (!use.guarded)
    place.translation.warn(
      `the module \`${place.workflow.imported.alias}\` is never given \`${name}\`, so it is ${place.translation.engine.missingWord}`,
      'give it in `config` or `with`: a module does not see the variables of its importer',
      use.at,
    );
  return MISSING;
}

const fileVariable = (name: string, use: ValueUse, place: WorkflowPlace): GoTerm =>
  place.workflow.imported ? variable(name, use, place) : variable(name, use, { ...place, variable: place.file.lookUp });

function setting(name: string, use: ValueUse, place: WorkflowPlace): GoTerm {
  const value = place.file.setting(name, place);
  // A module that is run by itself has no importer, so `--var` gives its settings.
  if (!value && !place.workflow.imported) return fileVariable(name, use, place);
  if (!value && !use.guarded)
    place.translation.warn(
      `\`config.${name}\` has no value, so it is ${place.translation.engine.missingWord}`,
      "give it in the `config` of the import, or give it a default in the module's schema",
      use.at,
    );
  return value ?? MISSING;
}

const pipedText = (use: ValueUse, place: WorkflowPlace): GoValue =>
  asText(place.file.undeclared(STDIN_INPUT, use, place));

export function templateFile(path: GoValue, { at }: ValueUse, place: WorkflowPlace): GoValue {
  const written = writtenText(path, 'path of a template file');
  if (isAbsolute(written) || written.split('/').includes('..'))
    unsupported('`templateFile` outside the folder of the workflow', 'move the file into that folder');
  const { templates = [] } = place;
  const file = resolve(place.workflow.folder, written);
  if (templates.includes(file))
    unsupported('`templateFile` that includes itself', 'move what is shared into a file of its own');
  const source = place.translation.context.files.read(file, at);
  return source ? textOf(render(source.scalar(), scopeOf({ ...place, templates: [...templates, file] }))) : MISSING;
}

import { own } from '../../../../values/operators.ts';
import { MISSING } from '../../go-template/values/value.ts';
import { suggestion } from '../../kit/names.ts';
import type { Draft } from '../../kit/native.ts';
import { refuseAt } from '../context/place.ts';
import type { WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { assert } from './assert.ts';
import { envVar } from './env-var.ts';
import { git } from './git.ts';
import { http } from './http.ts';
import { prompt } from './prompt.ts';
import { render } from './render.ts';
import { shell } from './shell.ts';
import { transform } from './transform.ts';
import { wait } from './wait.ts';

export function functionBody(step: WorkflowStep): WorkflowStepBody {
  const functions = { shell, http, assert, env_var: envVar, prompt, transform, render, git, wait };
  const name = step.fields.scalar('func');
  const translate = own(functions, name?.text ?? 'shell');
  if (translate) return step.place.hidesOutput ? hidden(translate(step), step) : translate(step);
  const wayRound = suggestion(name?.text ?? '', Object.keys(functions), 'do the work in a `shell` step');
  refuseAt(step.place, `function \`${name?.text}\``, wayRound, name?.span ?? step.at);
  return { draft: { steps: [] }, result: () => MISSING };
}

/** A stream that a secret is extracted from is neither shown nor kept in the journal. These patterns take nothing from it. */
function hidden(body: WorkflowStepBody, { name, place }: WorkflowStep): WorkflowStepBody {
  const extract = ['stdout', 'stderr'].map((from): [string, Draft] => [
    place.translation.freeName(`${name}_hidden_${from}`),
    { patterns: '^', from, secret: true, default: '' },
  ]);
  return { ...body, draft: { ...body.draft, extract: new Map(extract) } };
}

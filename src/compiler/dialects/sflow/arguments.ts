import type { Fields } from '../kit/fields.ts';
import { choice, list, literal, method, type PythonValue, pattern } from '../python/values/code.ts';
import { BOOL } from '../python/values/kinds.ts';
import { renderedIn } from './templates.ts';
import type { SflowWorkflow } from './workflow.ts';

/** An argument of a program, or a list of them. */
export type ProgramArgument = string | PythonValue;

export const asValue = (word: ProgramArgument): PythonValue => (typeof word === 'string' ? literal(word) : word);

export function either(test: PythonValue, yes: ProgramArgument[], no: ProgramArgument[] = []): ProgramArgument[] {
  if (typeof test.constant === 'boolean') return test.constant ? yes : no;
  return [choice(test, list(yes.map(asValue)), list(no.map(asValue)))];
}

/** An operator's settings, as the arguments of its program. */
export class OperatorArguments {
  constructor(
    readonly fields: Fields<string>,
    private readonly workflow: SflowWorkflow,
  ) {}

  text(key: string): PythonValue | undefined {
    const node = this.fields.scalar(key);
    return node && renderedIn(node, this.workflow);
  }

  required(key: string): PythonValue {
    this.fields.required(key);
    return this.text(key) ?? literal('');
  }

  texts(key: string): PythonValue[] {
    return this.fields.scalars(key).map((node) => renderedIn(node, this.workflow));
  }

  option(flag: string, key: string): ProgramArgument[] {
    const value = this.text(key);
    return value ? [flag, value] : [];
  }

  isOn(key: string, byDefault: boolean): PythonValue {
    const yes = /^(?:true|t|yes|y|on|1)$/i;
    const value = this.text(key);
    if (!value) return literal(byDefault);
    return value.constant === undefined
      ? method(pattern(yes), 'test', BOOL, value)
      : literal(yes.test(`${value.constant}`));
  }
}

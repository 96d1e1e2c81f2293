import jmespath from 'jmespath';
import { mistake } from '../../../../jinja/errors.ts';
import type { Value } from '../../../../values/value.ts';

type Pair = [left: QueryTree, right: QueryTree];

/** A JMESPath expression, as the library parses it. */
export type QueryTree =
  | { type: 'Identity' | 'Current' }
  | { type: 'Field'; name: string }
  | { type: 'Index'; value: number }
  | { type: 'Literal'; value: Value }
  | { type: 'Slice'; children: (number | null)[] }
  | { type: 'Flatten' | 'NotExpression' | 'ExpressionReference'; children: [QueryTree] }
  | { type: 'Subexpression' | 'IndexExpression' | 'Pipe' | 'OrExpression' | 'AndExpression'; children: Pair }
  | { type: 'Projection' | 'ValueProjection'; children: Pair }
  | { type: 'FilterProjection'; children: [...Pair, condition: QueryTree] }
  | { type: 'Comparator'; name: 'EQ' | 'NE' | 'LT' | 'LTE' | 'GT' | 'GTE'; children: Pair }
  | { type: 'MultiSelectList'; children: QueryTree[] }
  | { type: 'MultiSelectHash'; children: { name: string; value: QueryTree }[] }
  | { type: 'Function'; name: string; children: QueryTree[] };

declare module 'jmespath' {
  function compile(query: string): QueryTree;
}

export function parseQuery(query: string): QueryTree {
  try {
    return jmespath.compile(query);
  } catch (error) {
    return mistake(`the query of \`json_query\` is no JMESPath: ${(error as Error).message}`);
  }
}

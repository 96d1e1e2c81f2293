import { takeField } from '../../../../files/documents/build.ts';
import { copyOf } from '../../../../files/documents/merge.ts';
import type { Node } from '../../../../files/documents/node.ts';
import type { Span } from '../../../../program/index.ts';
import { nearest } from '../../../../values/nearest.ts';
import { differs, malformed } from '../../../diagnostics/catalogue/dialects.ts';
import type { DialectContext } from '../../dialect.ts';
import { Fields } from '../../kit/fields.ts';
import { Refusals } from '../../kit/refusals.ts';
import { RemoteModules } from '../remote/modules.ts';

/** Says what is wrong with a workflow or with one of its modules. */
export class WorkflowReporter {
  readonly refusals: Refusals;
  readonly remoteModules: RemoteModules;

  constructor(readonly context: DialectContext) {
    this.refusals = new Refusals('OrchStep', context);
    this.remoteModules = new RemoteModules(context);
  }

  error(message: string, help: string, at: Span): undefined {
    this.context.diagnostics.report(malformed(message, help), at);
  }

  warn(message: string, help: string, at: Span): undefined {
    this.context.diagnostics.report(differs(message, help), at);
  }

  /** A misspelt key is an error. Any other unknown one stops only the entry points that reach `sequence`. */
  fields<Key extends string>(node: Node, owner: string, known: readonly Key[], sequence?: string): Fields<Key> {
    const table = node.kind === 'table' && sequence ? copyOf(node) : undefined;
    for (const [key, at] of table?.keys ?? []) {
      if (!table || known.includes(key as Key) || key.startsWith('x-') || nearest(key, known)) continue;
      this.refusals.refuse(
        `\`${key}\` in ${owner}`,
        `remove it; the keys that work here are ${known.join(', ')}`,
        at,
        sequence,
      );
      takeField(table, key);
    }
    return new Fields(table ?? node, owner, known, this.context.diagnostics);
  }
}

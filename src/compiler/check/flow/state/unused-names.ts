import type { Span } from '../../../../program/index.ts';
import { unusedName } from '../../../diagnostics/catalogue/flow.ts';
import type { Diagnostics } from '../../../diagnostics/diagnostics.ts';
import { isLiftedHole } from './scope.ts';

export type DeclarationKind = 'input' | 'variable' | 'step variable';

/** Finds declarations that nothing reads. One in a sequence is used if any expansion of it is. */
export class UnusedNames {
  readonly #declarations = new Map<string, { name: string; as: DeclarationKind; at: Span; used: boolean }>();
  readonly #excused = new Set<string>();

  /** Gives the function to call on a read. */
  expect(name: string, as: DeclarationKind, at: Span): () => void {
    const key = `${name} ${at.file}:${at.line}:${at.column}`;
    const declaration = this.#declarations.get(key) ?? { name, as, at, used: isLiftedHole(name) };
    this.#declarations.set(key, declaration);
    return () => {
      declaration.used = true;
    };
  }

  /** For a name that was meant to be read, where an error says why it is not. */
  excuse(name: string): void {
    this.#excused.add(name);
  }

  report(diagnostics: Diagnostics): void {
    for (const { name, as, at, used } of this.#declarations.values()) {
      if (!used && !this.#excused.has(name)) diagnostics.report(unusedName(name, as), at);
    }
  }
}

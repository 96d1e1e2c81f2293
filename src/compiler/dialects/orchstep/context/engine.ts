import type { Span } from '../../../../program/index.ts';
import type { Diagnostics } from '../../../diagnostics/diagnostics.ts';
import { programDiffers } from '../../kit/two-meanings.ts';

/** What Go's templates print for a missing value. */
const NO_VALUE = '<no value>';

/** Whether a workflow means what OrchStep's manual says, or what its engine does in the recorded runs. */
export class EngineMeaning {
  constructor(
    readonly isAsked: boolean,
    private readonly diagnostics: Diagnostics,
  ) {}

  get missingText(): string | undefined {
    return this.isAsked ? NO_VALUE : undefined;
  }

  /** How a warning describes a missing value. */
  get missingWord(): string {
    return this.isAsked ? `\`${NO_VALUE}\`` : 'empty';
  }

  /** For a place where the two meanings part, and the manual's is taken. */
  warnThatEngine(does: string, at: Span): void {
    this.diagnostics.report(programDiffers(`OrchStep's engine ${does}`, 'orchstep-0.14'), at);
  }
}

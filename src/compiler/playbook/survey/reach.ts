import type { NamingPlace } from '../../../playbook/search.ts';
import type { HandlerCheck } from '../check/handlers.ts';

/** One way in which a play comes to a task. */
export interface Reach extends NamingPlace {
  /** The roles that led to `role`, innermost first. Their files are searched too. */
  outerRoles: string[];
  collections: string[];
  handlers: HandlerCheck;
  isInHandlers: boolean;
  /** Every run that has a host for the play comes here. */
  isSure: boolean;
  /** Every run reads this file, even if it skips the tasks. */
  isLoaded: boolean;
  /** It came by a name that could mean any file, so what is missing here may be there where the file is meant. */
  isGuess: boolean;
  /** A failure here does not stop the host. */
  isExcused: boolean;
  /** The task acts on this machine. */
  isLocal: boolean;
  hasModuleDefaults: boolean;
}

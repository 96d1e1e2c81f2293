import loop from '#host/session/bootstrap.sh';
import greet from '#host/session/greet.sh';
import onPipes from '#host/session/on-pipes.sh';

/** Shell code that runs each line of its stdin. */
export const LOOP: string = loop;

/** The command line that a host's login shell is given. */
export const BOOTSTRAP = `exec sh -c '${onPipes}'`;

/** The same on a terminal, where what is typed before the shell has said `hello` may be thrown away or taken for an answer. */
export const bootstrapOnTerminal = (publicToken: string): string => `exec sh -c '${greet}' scc ${publicToken} terminal`;

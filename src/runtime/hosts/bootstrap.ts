import loop from '#host/session/bootstrap.sh';

/** Shell code that runs each line of its stdin. */
export const LOOP: string = loop;

/** The one command line that a host's login shell is given. */
export const BOOTSTRAP = `exec sh -c '${loop}'`;

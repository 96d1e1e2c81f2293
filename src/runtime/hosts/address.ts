export interface Address {
  username: string | undefined;
  address: string;
  port: number | undefined;
}

/** What the names of directory accounts hold, and a URI cannot: a space, an at sign and a backslash. */
const DIRECTORY_ESCAPES = /%(?:20|40|5c)/gi;

/** `[ssh://][user@]address[:port]`, where an IPv6 address needs brackets to have a port. */
export function parseAddress(text: string): Address {
  const inUri = /^ssh:\/\/(.*?)\/?$/s.exec(text.trim())?.[1];
  const [, user, place = ''] = /^(?:(.+)@)?(.*)$/s.exec(inUri ?? text.trim()) ?? [];
  const username = inUri ? user?.replace(DIRECTORY_ESCAPES, decodeURIComponent) : user;
  const [, bracketed, plain, port] = /^(?:\[(.+)\]|([^:]+))(?::(\d+))?$/.exec(place) ?? [];
  return { username, address: bracketed ?? plain ?? place, port: port ? Number(port) : undefined };
}

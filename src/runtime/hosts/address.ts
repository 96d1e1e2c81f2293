export interface Address {
  username: string | undefined;
  address: string;
  port: number | undefined;
}

/** `[ssh://][user@]address[:port]`, where an IPv6 address needs brackets to have a port. */
export function parseAddress(text: string): Address {
  const plainForm = text.trim().replace(/^ssh:\/\/(.*?)\/?$/s, (_, rest: string) => rest.replace('%40', '@'));
  const [, username, place = ''] = /^(?:(.+)@)?(.*)$/s.exec(plainForm) ?? [];
  const [, bracketed, plain, port] = /^(?:\[(.+)\]|([^:]+))(?::(\d+))?$/.exec(place) ?? [];
  return { username, address: bracketed ?? plain ?? place, port: port ? Number(port) : undefined };
}

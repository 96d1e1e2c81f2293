export interface Address {
  username: string | undefined;
  address: string;
  port: number | undefined;
}

/** `[user@]address[:port]`, where an IPv6 address needs brackets to have a port. */
export function parseAddress(text: string): Address {
  const [, username, place = ''] = /^(?:ssh:\/\/)?(?:(.+)@)?(.*)$/s.exec(text) ?? [];
  const [, bracketed, plain, port] = /^(?:\[(.+)\]|([^:]+))(?::(\d+))?$/.exec(place) ?? [];
  return { username, address: bracketed ?? plain ?? place, port: port ? Number(port) : undefined };
}

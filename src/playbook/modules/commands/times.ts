const padded = (number: number, width = 2): string => `${number}`.padStart(width, '0');

/** In this machine's time zone, as in `2030-01-31 23:59:58.123000`. */
export function momentText(moment: Date): string {
  const local = new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000);
  return local.toISOString().replace('T', ' ').replace('Z', '000');
}

/** As in `0:01:02.345000`. */
export function durationText(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  const clock = `${Math.floor(seconds / 3600)}:${padded(Math.floor(seconds / 60) % 60)}:${padded(seconds % 60)}`;
  return `${clock}.${padded(milliseconds % 1000, 3)}000`;
}

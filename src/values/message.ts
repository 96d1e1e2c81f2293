export interface Message {
  /** `E` or `W`, and three digits. A code never changes its meaning. */
  code: string;
  message: string;
  help?: string;
}

type Wording = Omit<Message, 'code'>;

type MessageMaker<Args extends unknown[]> = ((...args: Args) => Message) & { code: string; summary: string };

/** One entry of the catalogue. `summary` is its line in the manual's list of codes. */
export function defineMessage<Args extends unknown[]>(
  code: string,
  summary: string,
  word: (...args: Args) => Wording,
): MessageMaker<Args> {
  return Object.assign((...args: Args) => ({ code, ...word(...args) }), { code, summary });
}

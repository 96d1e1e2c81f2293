/** What a step gives to the code that names its changes. */
export interface ChangeContext {
  change(what: string, diff?: string): void;
  showsDiffs: boolean;
  masker: { mask(text: string): string };
  /** In a check: an earlier change to this machine has not been made. */
  followsPendingChange: boolean;
}

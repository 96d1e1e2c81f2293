const SECRET_NAME = /password|passwd|passphrase|secret(?!_env)|(?:token|api[_-]?key|(?:^|[_-])pass|authorization)$/i;

/** Whether a variable or a field is named like one that holds a secret. */
export const isSecretName = (name: string): boolean => SECRET_NAME.test(name);

const HOLDS_SECRET =
  /(?:password|passwd|passphrase|secret|secret[_-]?(?:access[_-]?)?key|token|api[_-]?key|(?:^|[_-])pass)s?(?:[_-](?:hash|\d+))?$/i;

/** Whether the name leaves no doubt, as `db_password` does and `password_encryption` or `secret_name` do not. */
export const holdsSecret = (name: string): boolean => HOLDS_SECRET.test(name);

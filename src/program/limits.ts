export const MAX_CAPTURE_BYTES = 64 * 1024 * 1024;
export const MAX_MATRIX_SIZE = 100_000;
export const MAX_ENV_FILE_MIB = 4;
/** A script may be a compiled program. */
export const MAX_SCRIPT_MIB = 256;
/** Of a key, a certificate, `known_hosts` or an ssh_config. */
export const MAX_SETTINGS_FILE_MIB = 64;

/** What the command of an input may print. */
export const MAX_INPUT_COMMAND_KIB = 64;
